// The state file on its disk. Any call there may block for seconds, so helper threads make them
// all, one read or write at a time.
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "loop/loop.h"

// How a read or a write ended.
struct state_disk_result {
	int cause;	    // an errno value, or 0 for success
	struct error error; // the same in words
	struct buffer text; // what was read
	usec_t changed_at;  // when that file last changed, on the wall clock
};

typedef void state_disk_callback(void *context, struct state_disk_result *result);

struct state_disk *state_disk_create(struct loop *loop, const char *path, void *context);
// No callback comes after this. If `remove_file` is set, the file goes once the disk is free.
void state_disk_destroy(struct state_disk *disk, bool remove_file);

// The disk must not be busy. It is free again when `done` is called.
void state_disk_read(struct state_disk *disk, state_disk_callback *done);
// The same holds here. It takes the bytes out of `text`.
void state_disk_write(struct state_disk *disk, struct buffer *text, state_disk_callback *done);
bool state_disk_is_busy(const struct state_disk *disk);
// Blocks the loop until the disk is free. Returns false if that takes longer than `limit`.
bool state_disk_wait(struct state_disk *disk, usec_t limit);
