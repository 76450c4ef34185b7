#include "daemon/state_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/log.h"
#include "daemon/state.h"

#define WRITE_INTERVAL SECOND
#define STATE_BYTES_MAX (64 << 20)

// There is no fsync: it would stall every display, and the file is for a crash of poled, not of the
// machine, after which an old price should not come back.
static bool replace_file(const char *path, const struct buffer *text) {
	char *draft = alloc_format("%s.new", path);
	unlink(draft);
	int fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	errno = fd < 0 ? errno : ENOSPC; // what a short write means
	bool written = fd >= 0 && write(fd, text->data, text->length) == (ssize_t)text->length;
	written = fd >= 0 && close(fd) == 0 && written && rename(draft, path) == 0;
	int cause = errno;
	if (!written) {
		// An older state would bring back a price that is no longer true.
		unlink(draft);
		unlink(path);
	}
	free(draft);
	errno = cause;
	return written;
}

static void write_soon(struct state_file *file) {
	timer_set(&file->timer, file->written_at + WRITE_INTERVAL);
}

static void on_timer(void *context) {
	struct state_file *file = context;
	struct buffer text = {0};
	state_save(file->hub, &text);
	bool written = replace_file(file->path, &text);
	if (!written && !file->failing) {
		log_error(NULL, "cannot write %s: %s", file->path, strerror(errno));
	}
	file->failing = !written;
	file->written_at = clock_steady();
	if (file->failing) {
		write_soon(file);
	}
	buffer_finish(&text);
}

static void on_event(struct observer *observer, const struct display_event *event) {
	struct state_file *file = CONTAINER_OF(observer, struct state_file, observer);
	if (event->kind == DISPLAY_SCENE && file->path) {
		write_soon(file);
	}
}

void state_file_init(struct state_file *file, struct hub *hub) {
	*file = (struct state_file){
		.hub = hub, .observer.notify = on_event, .written_at = -WRITE_INTERVAL};
	timer_init(&file->timer, hub->loop, on_timer, file);
	LIST_INSERT_HEAD(&hub->observers, &file->observer, entry);
}

void state_file_finish(struct state_file *file) {
	LIST_REMOVE(&file->observer, entry);
	timer_finish(&file->timer);
	free(file->path);
}

void state_file_move(struct state_file *file, const char *path) {
	if (file->path && path && strcmp(file->path, path) == 0) {
		write_soon(file); // a display may have gone
		return;
	}
	if (file->path) {
		unlink(file->path);
	}
	free(file->path);
	file->path = alloc_string(path);
	timer_set(&file->timer, path ? 0 : NEVER);
}

void state_file_restore(struct state_file *file) {
	if (!file->path) {
		return;
	}
	struct buffer text = {0};
	struct error error;
	if (!file_read(file->path, STATE_BYTES_MAX, &text, &error)) {
		if (errno != ENOENT) {
			log_warning(NULL, "ignored the state file: %s", error.message);
		}
	} else if (!state_restore(file->hub, buffer_string(&text), text.length, &error)) {
		log_warning(NULL, "ignored the damaged state file %s: %s", file->path,
			    error.message);
	} else {
		log_info(NULL, "restored the screens from %s", file->path);
	}
	buffer_finish(&text);
}
