#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/display_private.h"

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

void display_attach(struct display *display) {
	const struct profile *profile = &display->settings.profile;
	const struct repertoire *repertoire = &profile->abilities.repertoire;
	for (size_t i = 0; i < repertoire->page_count; i++) {
		codepage_load(repertoire->pages[i].codepage); // now, and not while a price waits
	}
	display->unit = profile_sim_options(profile);
	display->touched = display->screen_untold = true;
	planner_init(&display->planner, profile);

	struct port_hooks hooks = {
		.context = display,
		.opened = on_opened,
		.closed = on_closed,
		.state_changed = on_state_changed,
		.wake = on_wake,
		.received = on_received,
	};
	port_init(&display->port, display->loop, display->settings.name, &display->settings.port,
		  &display->unit, &hooks);
	display_wake(display);
}

void display_detach(struct display *display) {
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
	TAILQ_INIT(&display->waiters);
	TAILQ_INIT(&display->jobs);
	timer_init(&display->timer, loop, pump_run, display);

	scene_init(&display->scene, &display->settings.profile.abilities);
	scene_set_idle(&display->scene, &settings->idle, clock_steady());
	display->scene.brightness = settings->brightness;
	display->scene.idle_after = settings->idle_after;
	display_attach(display);
	return display;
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
	display_detach(display);
	timer_finish(&display->timer);
	scene_finish(&display->scene);
	display_drop_next_settings(display);
	display_settings_finish(&display->settings);
	buffer_finish(&display->step);
	buffer_finish(&display->macro);
	free(display);
}

void display_set_attention(struct display *display, const char code[2]) {
	memcpy(display->settings.profile.abilities.attention, code, 2);
	display->scene.stale = display->touched = display->scene_event_pending = true;
	display_wake(display);
}

void display_touch(struct display *display, unsigned parts) {
	display->counters.updates++;
	if (display->update_pending) {
		display->counters.frames_superseded++;
	}
	display->touched = display->update_pending = display->scene_event_pending = true;
	pump_end_hold(display);
	waiters_supersede(display, parts);
	display_wake(display);
}

const char *display_name(const struct display *display) {
	return display->settings.name;
}

const struct display_settings *display_settings(const struct display *display) {
	return &display->settings;
}

const struct profile *display_profile(const struct display *display) {
	return &display->settings.profile;
}

struct scene *display_scene(const struct display *display) {
	return (struct scene *)&display->scene;
}

struct display_status display_get_status(const struct display *display) {
	const struct port *port = &display->port;
	bool screen_is_done = display->held_until
				      ? display->held_until > clock_steady() + MILLISECOND
				      : display->planner_done;
	return (struct display_status){
		.state = port->state,
		.since = port->since,
		.reason = port->trouble.reason,
		.advice = port->trouble.advice,
		.modem = port->modem,
		.byte_time = port->byte_time,
		.port = port->counters,
		.counters = display->counters,
		.is_settled = screen_is_done && !display->touched && display->step.length == 0 &&
			      display->queued_jobs == 0 && !display->next_settings,
	};
}

void display_check_port(struct display *display) {
	port_look(&display->port, clock_steady());
}

bool display_is_running(const struct display *display) {
	return display->life == DISPLAY_RUNNING;
}

bool display_has_stopped(const struct display *display) {
	return display->life == DISPLAY_ENDED;
}

struct job *display_next_job(const struct display *display, const struct job *job) {
	return job ? TAILQ_NEXT(job, entry) : TAILQ_FIRST(&display->jobs);
}

uint32_t display_character(const struct display *display, uint8_t code) {
	return planner_character(&display->planner, code);
}

const void *display_claimant(const struct display *display) {
	return display->claimant;
}

void display_set_claimant(struct display *display, const void *claimant) {
	display->claimant = claimant;
}

struct buffer *display_macro(struct display *display) {
	return &display->macro;
}

void display_count_skipped(struct display *display) {
	display->counters.legacy_skipped++;
}
