#include "daemon/log_sinks.h"

#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SD_JOURNAL_SUPPRESS_LOCATION
#include <systemd/sd-journal.h>

#include "base/log.h"

// A reader that has stopped must not stop the displays: what finds no room is dropped.
static bool stderr_has_room(void) {
	struct pollfd state = {.fd = STDERR_FILENO, .events = POLLOUT};
	return poll(&state, 1, 0) == 1 && state.revents == POLLOUT;
}

static void log_to_stderr(enum log_level level, const char *display, const char *message) {
	const char *lead = level == LOG_LEVEL_ERROR	? "error: "
			   : level == LOG_LEVEL_WARNING ? "warning: "
							: "";
	if (stderr_has_room()) {
		dprintf(STDERR_FILENO, "poled: %s%s%s%s\n", lead, display ? display : "",
			display ? ": " : "", message);
	}
}

static void log_to_journal(enum log_level level, const char *display, const char *message) {
	// Without a display, the NULL in place of its field ends the list early.
	sd_journal_send("MESSAGE=%s%s%s", display ? display : "", display ? ": " : "", message,
			"PRIORITY=%d", (int)level, "SYSLOG_IDENTIFIER=poled",
			display ? "DISPLAY_NAME=%s" : NULL, display, NULL);
}

static bool stderr_is_journal(void) {
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat info;
	char own[64];
	if (!stream || fstat(STDERR_FILENO, &info) < 0) {
		return false;
	}
	snprintf(own, sizeof(own), "%llu:%llu", (unsigned long long)info.st_dev,
		 (unsigned long long)info.st_ino);
	return strcmp(stream, own) == 0;
}

void log_sinks_choose(void) {
	log_set_sink(stderr_is_journal() ? log_to_journal : log_to_stderr);
}
