#include "daemon/state_disk.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"
#include "daemon/state.h"
#include "loop/task.h"

struct state_disk {
	struct loop *loop;
	char *path;
	void *context;
	struct task *task;		 // NULL while the disk is free
	struct state_disk_result result; // belongs to the task while there is one
	state_disk_callback *done;
	bool is_destroyed, must_remove_file;
};

static void read_file(void *context) {
	struct state_disk *disk = context;
	struct state_disk_result *result = &disk->result;
	struct stat info;
	if (!file_read(disk->path, STATE_BYTES_MAX, &result->text, &result->error)) {
		result->cause = errno;
	} else if (stat(disk->path, &info) == 0) {
		result->changed_at = file_changed_at(&info);
	}
}

// There is no fsync, which would wear a flash card for little gain: a file that a power cut has
// damaged is ignored.
static void write_file(void *context) {
	struct state_disk *disk = context;
	int fd = file_replace(disk->path, &disk->result.text);
	if (fd < 0 || close(fd) < 0) {
		disk->result.cause = errno;
		error_format(&disk->result.error, ERROR_OFFLINE, "cannot write %s: %s", disk->path,
			     strerror(errno));
	}
}

static void remove_and_free(void *context) {
	struct state_disk *disk = context;
	if (disk->must_remove_file) {
		unlink(disk->path);
	}
	free(disk->path);
	free(disk);
}

static void dispose(struct state_disk *disk) {
	if (disk->must_remove_file) {
		task_start(disk->loop, remove_and_free, NULL, disk);
	} else {
		remove_and_free(disk);
	}
}

static void on_task_done(void *context) {
	struct state_disk *disk = context;
	struct state_disk_result result = disk->result; // the callback may start the next task
	disk->result = (struct state_disk_result){0};
	disk->task = NULL;
	if (disk->is_destroyed) {
		dispose(disk);
	} else {
		disk->done(disk->context, &result);
	}
	buffer_finish(&result.text);
}

struct state_disk *state_disk_create(struct loop *loop, const char *path, void *context) {
	struct state_disk *disk = alloc_zeroed(sizeof(*disk));
	*disk = (struct state_disk){.loop = loop, .path = alloc_string(path), .context = context};
	return disk;
}

void state_disk_destroy(struct state_disk *disk, bool remove_file) {
	disk->is_destroyed = true;
	disk->must_remove_file = remove_file;
	if (!disk->task) {
		dispose(disk);
	}
}

void state_disk_read(struct state_disk *disk, state_disk_callback *done) {
	disk->done = done;
	disk->task = task_start(disk->loop, read_file, on_task_done, disk);
}

void state_disk_write(struct state_disk *disk, struct buffer *text, state_disk_callback *done) {
	disk->done = done;
	disk->result.text = *text;
	*text = (struct buffer){0};
	disk->task = task_start(disk->loop, write_file, on_task_done, disk);
}

bool state_disk_is_busy(const struct state_disk *disk) {
	return disk->task != NULL;
}

bool state_disk_wait(struct state_disk *disk, usec_t limit) {
	usec_t deadline = clock_steady() + limit;
	while (disk->task && task_wait(disk->task, deadline - clock_steady())) {
	}
	return !disk->task;
}
