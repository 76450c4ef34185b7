#include "base/log.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "base/hash.h"

// Each subject has its own allowance, so a flapping port or a noisy client cannot drown out others.
#define ALLOWANCES 1024
#define BURST 50
#define PERIOD (10 * SECOND)

struct allowance {
	usec_t renews;
	unsigned used;
	unsigned dropped;
};

static struct {
	log_sink *sink;
	log_check *check;
	enum log_level level;
	struct allowance allowances[ALLOWANCES];
} logger = {.level = LOG_LEVEL_INFO};

void log_set_check(log_check *check) {
	logger.check = check;
}

const char *log_trouble(void) {
	return logger.check ? logger.check() : NULL;
}

void log_set_sink(log_sink *sink) {
	logger.sink = sink;
}

void log_set_level(enum log_level level) {
	logger.level = level;
}

// A message's subject is its display. Without a display, it is the format string.
static bool may_log(const char *display, const char *format) {
	uint64_t hash = hash_string(display ? display : format);
	struct allowance *allowance = &logger.allowances[hash % ALLOWANCES];

	usec_t now = clock_steady();
	if (now >= allowance->renews) {
		if (allowance->dropped > 0) {
			char notice[64];
			snprintf(notice, sizeof(notice), "%u messages were left out",
				 allowance->dropped);
			logger.sink(LOG_LEVEL_WARNING, display, notice);
		}
		*allowance = (struct allowance){.renews = now + PERIOD};
	}
	if (allowance->used == BURST) {
		allowance->dropped++;
		return false;
	}
	allowance->used++;
	return true;
}

void log_message(enum log_level level, const char *display, const char *format, ...) {
	if (!logger.sink || level > logger.level || !may_log(display, format)) {
		return;
	}
	char raw[768];
	va_list args;
	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);

	// Only printable ASCII passes, so that no text can start a line or control a terminal.
	struct buffer safe = {0};
	for (const char *at = raw; *at; at++) {
		if (*at >= ' ' && *at <= '~') {
			buffer_add(&safe, at, 1);
		} else {
			buffer_add_format(&safe, "\\x%02X", (uint8_t)*at);
		}
	}
	logger.sink(level, display, buffer_string(&safe));
	buffer_finish(&safe);
}
