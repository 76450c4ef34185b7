#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/display_private.h"

#define JOB_GRACE (10 * SECOND)
// For the goodbye screen: a fixed part for a reset, and the wire time of this many bytes.
#define GOODBYE_GRACE SECOND
#define GOODBYE_BYTES 256

void display_notify(struct display *display, struct display_event event) {
	event.display = display;
	for (struct observer *observer = LIST_FIRST(display->observers), *next; observer;
	     observer = next) {
		next = LIST_NEXT(observer, entry);
		observer->notify(observer, &event);
	}
}

void display_wake(struct display *display) {
	timer_set(&display->timer, 0);
}

static void on_opened(void *context) {
	struct display *display = context;
	pump_start_over(display, clock_steady());
	display_wake(display);
}

static void on_closed(void *context) {
	struct display *display = context;
	struct job *job = queue_running(display);
	if (job) {
		display_fail_job(display, job, ERROR_OFFLINE, "the port was lost");
	}
	display->step.length = 0;
	display->step_pause = display->printer_until = 0;
	pump_start_over(display, clock_steady());
	waiters_fail(display);
	display_wake(display);
}

static void on_state_changed(void *context) {
	display_notify(context, (struct display_event){.kind = DISPLAY_STATE});
}

static void on_wake(void *context) {
	display_wake(context);
}

static void on_received(void *context, const uint8_t *bytes, size_t length) {
	queue_receive(context, bytes, length);
	display_notify(context, (struct display_event){
					.kind = DISPLAY_INPUT, .bytes = bytes, .length = length});
}

static void attach(struct display *display) {
	const struct profile *profile = &display->settings.profile;
	const struct repertoire *repertoire = &profile->abilities.repertoire;
	for (size_t i = 0; i < repertoire->page_count; i++) {
		codepage_load(repertoire->pages[i].codepage); // now, and not while a price waits
	}
	display->unit = profile_sim_options(profile);
	display->touched = true;
	planner_init(&display->planner, profile);
	scene_adapt(&display->scene);

	struct port_hooks hooks = {display,	     on_opened, on_closed,
				   on_state_changed, on_wake,	on_received};
	port_init(&display->port, display->loop, display->settings.name, &display->settings.port,
		  &display->unit, &hooks);
	display_wake(display);
}

static void detach(struct display *display) {
	on_closed(display);
	port_finish(&display->port);
	planner_finish(&display->planner);
}

struct display *display_create(const struct display_settings *settings, struct loop *loop,
			       struct observers *observers) {
	struct display *display = alloc_zeroed(sizeof(*display));
	display_settings_copy(&display->settings, settings);
	display->loop = loop;
	display->observers = observers;
	TAILQ_INIT(&display->jobs);
	timer_init(&display->timer, loop, pump_run, display);

	scene_init(&display->scene, &display->settings.profile.abilities);
	scene_set_idle(&display->scene, &settings->idle, clock_steady());
	display->scene.brightness = settings->brightness;
	display->scene.idle_after = settings->idle_after;
	attach(display);
	return display;
}

static void drop_next_settings(struct display *display) {
	if (display->next_settings) {
		display_settings_finish(display->next_settings);
	}
	free(display->next_settings);
	display->next_settings = NULL;
}

void display_abandon(struct display *display) {
	while (!TAILQ_EMPTY(&display->jobs)) {
		display_fail_job(display, TAILQ_FIRST(&display->jobs), ERROR_CANCELLED,
				 "the display was stopped");
	}
	waiters_fail(display);
}

void display_destroy(struct display *display) {
	display_abandon(display);
	detach(display);
	timer_finish(&display->timer);
	scene_finish(&display->scene);
	drop_next_settings(display);
	display_settings_finish(&display->settings);
	buffer_finish(&display->step);
	buffer_finish(&display->macro);
	free(display);
}

// What a client set stays, unless the configuration says something new about it.
static void take_screen_settings(struct display *display, const struct display_settings *fresh) {
	struct display_settings *settings = &display->settings;
	usec_t now = clock_steady();
	if (!layer_equal(&settings->idle, &fresh->idle)) {
		scene_set_idle(&display->scene, &fresh->idle, now);
	}
	if (settings->brightness != fresh->brightness) {
		display->scene.brightness = settings->brightness = fresh->brightness;
	}
	if (settings->refresh != fresh->refresh) {
		settings->refresh = fresh->refresh;
		display->next_heal = fresh->refresh ? now + fresh->refresh : NEVER;
	}
	display->scene.idle_after = settings->idle_after = fresh->idle_after;
	settings->has_goodbye = fresh->has_goodbye;
	layer_finish(&settings->idle);
	layer_finish(&settings->goodbye);
	layer_copy(&settings->idle, &fresh->idle);
	layer_copy(&settings->goodbye, &fresh->goodbye);
	display->touched = true;
	display_wake(display);
}

static void take_next_settings(struct display *display) {
	struct display_settings *settings = &display->settings, *fresh = display->next_settings;
	if (settings->profile.driver != fresh->profile.driver ||
	    settings->profile.printer != fresh->profile.printer) {
		queue_cancel_waiting(display, "the display was set up anew");
	}
	if (profile_cells(&settings->profile) != profile_cells(&fresh->profile) ||
	    settings->profile.abilities.rows != fresh->profile.abilities.rows) {
		display->scene.terminal = (struct terminal){0};
		display->scene.marks = 0;
	}
	// A blocked line may have kept half a command back. On the same port it is still owed.
	size_t owed = strcmp(settings->port.name, fresh->port.name) == 0 ? display->step.length : 0;
	detach(display);
	display->step.length = owed;
	struct port_counters counters = display->port.counters;
	struct port_settings old = settings->port;
	settings->port = fresh->port;
	fresh->port = old;
	settings->profile = fresh->profile;
	drop_next_settings(display);
	attach(display);
	counters.opens += display->port.counters.opens;
	display->port.counters = counters;
}

void display_configure(struct display *display, const struct display_settings *settings) {
	if (display->life != DISPLAY_RUNNING) {
		return;
	}
	drop_next_settings(display);
	struct display_settings *fresh = display->next_settings = alloc_zeroed(sizeof(*fresh));
	display_settings_copy(fresh, settings);
	take_screen_settings(display, fresh);
	if (port_settings_equal(&display->settings.port, &fresh->port) &&
	    profile_equal(&display->settings.profile, &fresh->profile)) {
		drop_next_settings(display);
	} else {
		display->grace_until = clock_steady() + JOB_GRACE;
		display_advance_life(display, clock_steady());
	}
}

void display_set_attention(struct display *display, const char code[2]) {
	memcpy(display->settings.profile.abilities.attention, code, 2);
	display->scene.stale = display->touched = true;
	display_wake(display);
}

void display_stop(struct display *display) {
	if (display->life == DISPLAY_RUNNING) {
		display->life = DISPLAY_FINISHING;
		display->grace_until = clock_steady() + JOB_GRACE;
		drop_next_settings(display);
		queue_cancel_waiting(display, "the display is being stopped");
		display_wake(display);
	}
}

static void say_goodbye(struct display *display, usec_t now) {
	struct scene *scene = &display->scene;
	display->life = DISPLAY_PARTING;
	display->grace_until = now + GOODBYE_GRACE + GOODBYE_BYTES * display->port.byte_time;
	// Nothing will end a timed message or light a blinking screen again.
	memset(scene->message_until, 0, sizeof(scene->message_until));
	scene->stale = true;
	scene->blink_ms = 0;
	if (display->settings.has_goodbye) {
		scene_show(scene, &display->settings.goodbye, ALL_ROWS, now);
		scene->brightness = display->settings.brightness;
		scene->marks = 0;
		scene->terminal.visible = false;
	}
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		scene->main.lines[row].blink = scene->idle.lines[row].blink = false;
	}
	display->touched = true;
	display->held_until = MIN(display->held_until, now);
}

// The unit gets back what the next program expects, such as its attention code.
static bool release_unit(struct display *display) {
	struct profile *profile = &display->settings.profile;
	if (profile->driver->release) {
		profile->driver->release(&display->step, profile);
		memcpy(profile->abilities.attention, profile->driver->attention, 2);
	}
	return display->step.length > 0;
}

static usec_t finish_parting(struct display *display, usec_t now) {
	usec_t left_at = NEVER;
	if (display->drawn && !display->touched && display->step.length == 0) {
		if (release_unit(display)) {
			return now;
		}
		left_at = port_left_at(&display->port, display->port.counters.bytes, now);
	}
	usec_t end = display->port.state == PORT_ABSENT ? now : MIN(left_at, display->grace_until);
	if (end > now) {
		return end;
	}
	display->life = DISPLAY_ENDED;
	display_notify(display, (struct display_event){.kind = DISPLAY_STOPPED});
	return NEVER;
}

// Until when what is on the line puts off a stop or a change of settings.
static usec_t line_is_needed_until(const struct display *display) {
	if (queue_running(display)) {
		return NEVER;
	}
	if (!display->next_settings) {
		return 0;
	}
	// Closing the port would cut a command in two, or print half of the select code after a
	// job.
	bool in_command = display->step.length > 0 && display->port.state == PORT_OPEN;
	return in_command ? NEVER : display->printer_until;
}

usec_t display_advance_life(struct display *display, usec_t now) {
	if (display->life == DISPLAY_PARTING) {
		return finish_parting(display, now);
	}
	if (display->life != DISPLAY_FINISHING && !display->next_settings) {
		return NEVER;
	}
	usec_t due = MIN(line_is_needed_until(display), display->grace_until);
	if (now < due) {
		return due;
	}
	struct job *job = queue_running(display);
	if (job) {
		display_fail_job(display, job, ERROR_CANCELLED,
				 display->next_settings ? "the display was set up anew"
							: "the display is being stopped");
	}
	if (display->next_settings) {
		take_next_settings(display);
	} else {
		say_goodbye(display, now);
	}
	return now;
}

void display_touch(struct display *display, unsigned parts) {
	display->counters.updates++;
	if (display->update_pending) {
		display->counters.frames_superseded++;
	}
	display->touched = display->update_pending = true;
	display->held_until = MIN(display->held_until, 1);
	waiters_supersede(display, parts);
	display_wake(display);
}

bool display_is_held_up(const struct display *display) {
	const struct job *job = queue_running(display);
	return display->port.state == PORT_BLOCKED || (job && job->state == JOB_SENDING);
}

void display_row(struct display *display, unsigned row, struct cell *cells) {
	const struct frame *frame = &display_target(display)->frame;
	if (display_is_held_up(display)) {
		planner_sent_row(&display->planner, row, cells);
	} else {
		memcpy(cells, &frame->cells[row * frame->columns], frame->columns * sizeof(*cells));
	}
}
