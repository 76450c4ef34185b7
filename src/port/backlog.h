// How many bytes a tty still holds. TIOCOUTQ says so for most drivers, but cdc-acm counts a whole
// transfer buffer, 1,280 bytes or more as a rule, for each write that the device has not taken.
#pragma once

#include <stddef.h>

#include "base/clock.h"

// cdc-acm has this many transfer buffers.
enum { BACKLOG_WRITES = 16 };

// A zeroed backlog is ready for use.
struct backlog {
	struct {
		usec_t at;
		size_t length;
	} writes[BACKLOG_WRITES]; // the newest first
	size_t buffer_size;	  // 0 unless the driver was seen to count whole buffers
};

void backlog_note_write(struct backlog *backlog, size_t length, usec_t now);
// Turns what TIOCOUTQ reported into bytes. Where the driver counts buffers, writes that were made
// after `written_by` are left out.
size_t backlog_bytes(struct backlog *backlog, size_t reported, usec_t written_by);
