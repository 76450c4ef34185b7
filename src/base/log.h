// The log: one line a message, rate-limited, and safe to fill with users' text. It is the one
// piece of state that the whole process shares.
#pragma once

#include "base/macros.h"

// The numbers are syslog's.
enum log_level { LOG_LEVEL_ERROR = 3, LOG_LEVEL_WARNING, LOG_LEVEL_INFO = 6, LOG_LEVEL_DEBUG };

// `display` may be NULL. The sink must not block.
typedef void log_sink(enum log_level level, const char *display, const char *message);

// Gives a sentence for `status` if messages are not getting out, else NULL.
typedef const char *log_check(void);

void log_set_check(log_check *check);
const char *log_trouble(void);

// Until a sink is set, messages go nowhere.
void log_set_sink(log_sink *sink);
void log_set_level(enum log_level level);

void log_message(enum log_level level, const char *display, const char *format, ...)
	PRINTF_LIKE(3, 4);

#define log_error(...) log_message(LOG_LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_message(LOG_LEVEL_WARNING, __VA_ARGS__)
#define log_info(...) log_message(LOG_LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_message(LOG_LEVEL_DEBUG, __VA_ARGS__)
