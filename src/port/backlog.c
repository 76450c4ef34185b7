#include "port/backlog.h"

#include <string.h>

// cdc-acm's buffer holds 20 packets of at least 8 bytes. A driver that counts bytes never reports
// so many, because the port stops writing long before.
#define SMALLEST_BUFFER 160

void backlog_note_write(struct backlog *backlog, size_t length, usec_t now) {
	memmove(backlog->writes + 1, backlog->writes,
		(BACKLOG_WRITES - 1) * sizeof(*backlog->writes));
	backlog->writes[0].at = now;
	backlog->writes[0].length = length;
}

static size_t greatest_common_divisor(size_t a, size_t b) {
	while (b > 0) {
		size_t rest = a % b;
		a = b;
		b = rest;
	}
	return a;
}

size_t backlog_bytes(struct backlog *backlog, size_t reported, usec_t written_by) {
	size_t size = greatest_common_divisor(backlog->buffer_size, reported);
	if (size < SMALLEST_BUFFER) {
		return reported;
	}
	backlog->buffer_size = size;
	size_t bytes = 0;
	for (size_t i = 0; i < reported / size && i < BACKLOG_WRITES; i++) {
		if (backlog->writes[i].at <= written_by) {
			bytes += backlog->writes[i].length;
		}
	}
	return bytes;
}
