#include "daemon/state_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"

#define SAVE_INTERVAL SECOND
#define JOURNAL_APPENDED_MAX (1 << 20)
// A disk that takes longer than this for one read or write is reported.
#define SLOW_DISK_TIME SECOND
// The start waits this long for the disk, so that the idle screen does not flash up before a sale.
#define START_WAIT (250 * MILLISECOND)
#define STOP_WAIT SECOND

// Logs the start and the end of a trouble, and shows it in `status`. NULL means that all is well.
static void report(struct state_file *file, struct hub_trouble *trouble,
		   const struct error *error) {
	if (error && (!trouble->text || strcmp(trouble->text, error->message) != 0)) {
		log_error(NULL, "%s", error->message);
		hub_set_trouble(file->hub, trouble, "%s", error->message);
	} else if (!error && trouble->text) {
		log_info(NULL, "no longer true: %s", trouble->text);
		hub_clear_trouble(trouble);
	}
}

static void save_soon(struct state_file *file) {
	if (file->phase == STATE_FILE_RUNNING) {
		timer_set(&file->save_timer, file->saved_at + SAVE_INTERVAL);
	}
}

static void on_disk_slow(void *context) {
	struct state_file *file = context;
	struct error error;
	error_format(&error, ERROR_TIMEOUT, "the disk of the state file %s is slow", file->path);
	report(file, &file->disk_trouble, &error);
}

static void on_written(void *context, struct state_disk_result *result);

static void write_unwritten(struct state_file *file) {
	if (file->unwritten.length > 0 && !state_disk_is_busy(file->disk)) {
		state_disk_write(file->disk, &file->unwritten, on_written);
		timer_set(&file->slow_timer, clock_steady() + SLOW_DISK_TIME);
	}
}

static void on_written(void *context, struct state_disk_result *result) {
	struct state_file *file = context;
	bool was_slow = file->slow_timer.deadline == NEVER;
	timer_set(&file->slow_timer, NEVER);
	if (result->cause || !was_slow) {
		report(file, &file->disk_trouble, result->cause ? &result->error : NULL);
	}
	if (result->cause || was_slow) {
		save_soon(file); // only another write can show that the disk is well again
	}
	if (file->phase == STATE_FILE_STOPPED && !result->cause && file->unwritten.length == 0) {
		state_journal_remove(&file->journal); // the file has caught up for good
	}
	write_unwritten(file);
}

// Starts the journal afresh from the whole state, and leaves that in `text`.
static void rewrite_journal(struct state_file *file, struct buffer *text) {
	struct state_header header = {
		.journal = file->journal.path,
		.is_stopped = file->phase == STATE_FILE_STOPPED,
		.stopped_at = clock_now(),
	};
	struct error error;
	text->length = 0;
	state_save(file->hub, &header, text);
	bool written = state_journal_replace(&file->journal, text, &error);
	report(file, &file->journal_trouble, written ? NULL : &error);
	timer_set(&file->journal_timer, written ? NEVER : clock_steady() + SAVE_INTERVAL);
}

// Leaves the state file alone: where no journal can ever be made, that would wear out its disk.
static void renew_journal(void *context) {
	struct state_file *file = context;
	struct buffer text = {0};
	if (file->phase == STATE_FILE_RUNNING) {
		rewrite_journal(file, &text);
	}
	buffer_finish(&text);
}

static void save(void *context) {
	struct state_file *file = context;
	file->saved_at = clock_steady();
	timer_set(&file->save_timer, NEVER);
	rewrite_journal(file, &file->unwritten);
	write_unwritten(file);
}

static void record_change(struct state_file *file, const struct display *display) {
	if (file->journal.appended > JOURNAL_APPENDED_MAX) {
		renew_journal(file);
		return;
	}
	struct buffer text = {0};
	struct error error;
	state_save_change(display, &text);
	if (!state_journal_append(&file->journal, &text, &error)) {
		report(file, &file->journal_trouble, &error);
	}
	buffer_finish(&text);
}

static void on_event(struct observer *observer, const struct display_event *event) {
	struct state_file *file = CONTAINER_OF(observer, struct state_file, observer);
	if (event->kind != DISPLAY_SCENE || !file->path || file->phase != STATE_FILE_RUNNING ||
	    !display_is_running(event->display)) {
		return;
	}
	if (file->journal.fd >= 0) {
		record_change(file, event->display);
	}
	save_soon(file);
}

static void on_read(void *context, struct state_disk_result *result) {
	struct state_file *file = context;
	timer_set(&file->slow_timer, NEVER);
	if (file->phase != STATE_FILE_STOPPED) {
		state_recovery_use_file(&file->recovery, result);
	}
	if (file->phase == STATE_FILE_RUNNING) {
		save(file); // what waits for the disk lacks what was just restored
	}
	write_unwritten(file);
}

void state_file_init(struct state_file *file, struct hub *hub) {
	*file = (struct state_file){.hub = hub, .observer.notify = on_event};
	timer_init(&file->save_timer, hub->loop, save, file);
	timer_init(&file->journal_timer, hub->loop, renew_journal, file);
	timer_init(&file->slow_timer, hub->loop, on_disk_slow, file);
	LIST_INSERT_HEAD(&hub->observers, &file->observer, entry);
}

static void let_go(struct state_file *file, bool remove_copies) {
	if (!file->path) {
		return;
	}
	if (remove_copies) {
		state_journal_remove(&file->journal);
	}
	state_journal_finish(&file->journal);
	state_disk_destroy(file->disk, remove_copies);
	state_recovery_finish(&file->recovery);
	buffer_finish(&file->unwritten);
	timer_set(&file->save_timer, NEVER);
	timer_set(&file->journal_timer, NEVER);
	timer_set(&file->slow_timer, NEVER);
	hub_clear_trouble(&file->disk_trouble);
	hub_clear_trouble(&file->journal_trouble);
	free(file->path);
	file->path = NULL;
}

void state_file_finish(struct state_file *file) {
	if (file->path) {
		state_disk_wait(file->disk, STOP_WAIT);
	}
	let_go(file, false);
	LIST_REMOVE(&file->observer, entry);
	timer_finish(&file->save_timer);
	timer_finish(&file->journal_timer);
	timer_finish(&file->slow_timer);
}

void state_file_move(struct state_file *file, const char *path) {
	if (!path || !file->path || strcmp(file->path, path) != 0) {
		let_go(file, true);
	}
	if (path && !file->path) {
		file->path = alloc_string(path);
		file->disk = state_disk_create(file->hub->loop, path, file);
		state_journal_init(&file->journal, path);
	}
	if (path && file->phase == STATE_FILE_RUNNING) {
		save(file); // the displays may have changed too
	}
}

void state_file_start(struct state_file *file) {
	if (file->path) {
		state_recovery_init(&file->recovery, file->hub, file->path, &file->journal);
		state_disk_read(file->disk, on_read);
		timer_set(&file->slow_timer, clock_steady() + SLOW_DISK_TIME);
		if (!state_disk_wait(file->disk, START_WAIT)) {
			state_recovery_use_journal(&file->recovery);
		}
	}
	file->phase = STATE_FILE_RUNNING;
	if (file->path) {
		save(file);
	}
}

void state_file_stop(struct state_file *file) {
	file->phase = STATE_FILE_STOPPED;
	if (file->path) {
		save(file);
	}
}
