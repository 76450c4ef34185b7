#include "daemon/log_sinks.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/log.h"
#include "daemon/log_writer.h"

static void log_to_stderr(enum log_level level, const char *display, const char *message) {
	const char *lead = level == LOG_LEVEL_ERROR	? "error: "
			   : level == LOG_LEVEL_WARNING ? "warning: "
							: "";
	struct buffer line = {0};
	buffer_add_format(&line, "poled: %s%s%s%s\n", lead, display ? display : "",
			  display ? ": " : "", message);
	log_writer_add((const char *)line.data, line.length);
	buffer_finish(&line);
}

// sd_journal_send would wait for a journal that has stalled. Its protocol is a datagram of
// KEY=VALUE lines, and neither a message nor a name can hold a newline.
static void log_to_journal(enum log_level level, const char *display, const char *message) {
	static const struct sockaddr_un journal = {AF_UNIX, "/run/systemd/journal/socket"};
	struct buffer entry = {0};
	buffer_add_format(&entry, "MESSAGE=%s%s%s\nPRIORITY=%d\nSYSLOG_IDENTIFIER=poled\n",
			  display ? display : "", display ? ": " : "", message, (int)level);
	if (display) {
		buffer_add_format(&entry, "DISPLAY_NAME=%s\n", display);
	}
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0 || sendto(fd, entry.data, entry.length, 0, (const struct sockaddr *)&journal,
			     sizeof(journal)) < 0) {
		log_to_stderr(level, display, message);
	}
	if (fd >= 0) {
		close(fd);
	}
	buffer_finish(&entry);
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
	log_set_check(log_writer_trouble);
	log_set_sink(stderr_is_journal() ? log_to_journal : log_to_stderr);
}
