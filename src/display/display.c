#include "display/display.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/pump.h"

// How long a running job may put off a stop or new settings.
#define JOB_GRACE (10 * SECOND)
// The goodbye screen gets a fixed time for a reset, and the wire time of this many bytes.
#define GOODBYE_GRACE SECOND
#define GOODBYE_BYTES 256

enum phase {
	PHASE_RUNNING,
	PHASE_RECONFIGURING, // `next_settings` wait for the running job to end.
	PHASE_STOPPING,	     // The stop waits for the running job and its receipt to end.
	PHASE_GOODBYE,	     // The last screen is being drawn.
	PHASE_STOPPED,
};

struct display {
	struct display_settings settings, next_settings;
	struct loop *loop;
	struct observers *observers;
	struct timer timer;
	enum phase phase;
	usec_t phase_deadline;

	struct view view;
	struct queue queue;
	struct port port;
	struct pump pump;

	bool screen_event_pending; // Observers have not heard that the frame is on its way.
	uint64_t announced_revision;
	const void *claimant;
	struct buffer macro;
	uint64_t legacy_skipped;
};

static void notify(struct display *display, struct display_event event) {
	event.display = display;
	for (struct observer *observer = LIST_FIRST(display->observers), *next; observer;
	     observer = next) {
		next = LIST_NEXT(observer, entry);
		observer->notify(observer, &event);
	}
}

// The display's turn comes in the loop's next turn, so that a burst of requests costs one frame.
static void wake(void *context) {
	timer_set(&((struct display *)context)->timer, 0);
}

static void on_job_changed(struct queue *queue, const struct job *job) {
	struct display *display = CONTAINER_OF(queue, struct display, queue);
	notify(display, (struct display_event){.kind = DISPLAY_JOB, .job = job});
	if (job->state == JOB_DONE && job->then) {
		job->then(display, job);
	}
	if (job->state != JOB_SENDING) {
		wake(display);
	}
}

static void on_wrote(struct pump *pump, const struct job *job, const uint8_t *bytes,
		     size_t length) {
	notify(CONTAINER_OF(pump, struct display, pump),
	       (struct display_event){DISPLAY_WIRE, .job = job, .bytes = bytes, .length = length});
}

static void on_opened(void *context) {
	struct display *display = context;
	pump_start_over(&display->pump, clock_steady());
	wake(display);
}

static void on_closed(void *context) {
	struct display *display = context;
	pump_port_closed(&display->pump);
	waiters_fail(&display->view.waiters);
	wake(display);
}

static void on_state_changed(void *context) {
	notify(context, (struct display_event){.kind = DISPLAY_STATE});
}

static void on_received(void *context, const uint8_t *bytes, size_t length) {
	struct display *display = context;
	if (pump_receive(&display->pump, bytes, length)) {
		wake(display);
	}
	notify(display, (struct display_event){DISPLAY_INPUT, .bytes = bytes, .length = length});
}

static void open_port(struct display *display) {
	struct port_hooks hooks = {display,	     on_opened, on_closed,
				   on_state_changed, wake,	on_received};
	display->screen_event_pending = true;
	port_init(&display->port, display->loop, display->settings.name, &display->settings.port,
		  &display->settings.profile, &hooks);
	wake(display);
}

static void close_port(struct display *display) {
	on_closed(display);
	port_finish(&display->port);
}

void display_announce_scene(struct display *display) {
	if (display->view.scene_event_pending) {
		display->view.scene_event_pending = false;
		notify(display, (struct display_event){.kind = DISPLAY_SCENE});
	}
}

// A frame that is held up is announced twice: now, and again when it is on its way.
static void announce_screen(struct display *display) {
	display->screen_event_pending = pump_is_held_up(&display->pump);
	display->announced_revision = display->view.scene.revision;
	notify(display, (struct display_event){.kind = DISPLAY_SCREEN});
}

static bool is_stalled(const struct display *display) {
	return display->port.state == PORT_ABSENT || pump_is_held_up(&display->pump);
}

static void update_view(struct display *display, struct moment now) {
	bool frame_changed = view_update(&display->view, now, is_stalled(display));
	display_announce_scene(display);
	// A sale that ends under a timed message changes no cell, but its till must be told.
	const struct scene *scene = &display->view.scene;
	if (frame_changed ||
	    (scene_covered_rows(scene) && scene->revision != display->announced_revision)) {
		announce_screen(display);
	}
}

static void enter_phase(struct display *display, enum phase phase, usec_t deadline) {
	if (display->phase == PHASE_RECONFIGURING) {
		display_settings_finish(&display->next_settings);
	}
	display->phase = phase;
	display->phase_deadline = deadline;
	display->queue.is_paused = phase == PHASE_RECONFIGURING;
	wake(display);
}

// What a client has set stays, unless the configuration says something new about it.
static void take_screen_settings(struct display *display, const struct display_settings *fresh) {
	struct display_settings *settings = &display->settings;
	struct scene *scene = &display->view.scene;
	if (!layer_equal(&settings->idle, &fresh->idle)) {
		scene_set_idle(scene, &fresh->idle, clock_steady());
	}
	if (settings->brightness != fresh->brightness) {
		scene->brightness = settings->brightness = fresh->brightness;
	}
	if (settings->refresh != fresh->refresh) {
		settings->refresh = fresh->refresh;
		view_set_refresh_interval(&display->view, fresh->refresh, clock_steady());
	}
	scene->idle_after = settings->idle_after = fresh->idle_after;
	display->pump.interleaves = settings->interleave = fresh->interleave;
	settings->has_goodbye = fresh->has_goodbye;
	layer_finish(&settings->idle);
	layer_finish(&settings->goodbye);
	layer_copy(&settings->idle, &fresh->idle);
	layer_copy(&settings->goodbye, &fresh->goodbye);
	display->view.scene_changed = display->view.scene_event_pending = true;
}

static void take_next_settings(struct display *display) {
	struct display_settings *settings = &display->settings, *fresh = &display->next_settings;
	bool same_driver = settings->profile.driver == fresh->profile.driver;
	bool same_unit = strcmp(settings->port.name, fresh->port.name) == 0;
	struct abilities before = settings->profile.abilities;
	if (!same_driver || settings->profile.printer != fresh->profile.printer) {
		queue_cancel_waiting(&display->queue, "the display was set up anew");
		pump_drop_padding(&display->pump);
	}
	if (same_unit && same_driver) {
		memcpy(fresh->profile.abilities.attention, before.attention, 2);
	}
	// A blocked line may have kept half a command back, which the unit still waits for.
	size_t unsent = same_unit ? display->pump.step.length : 0;
	close_port(display);
	display->pump.step.length = unsent;

	struct port_counters counters = display->port.counters;
	struct port_settings old = settings->port;
	settings->port = fresh->port;
	fresh->port = old;
	settings->profile = fresh->profile;
	view_adapt(&display->view, &before, port_settings_byte_time(&settings->port));
	enter_phase(display, PHASE_RUNNING, NEVER);
	open_port(display);
	counters.opens += display->port.counters.opens;
	display->port.counters = counters;
}

static void say_goodbye(struct display *display, usec_t now) {
	struct view *view = &display->view;
	struct scene *scene = &view->scene;
	bool has_goodbye = display->settings.has_goodbye;
	enter_phase(display, PHASE_GOODBYE, now + GOODBYE_GRACE + GOODBYE_BYTES * view->byte_time);
	waiters_supersede(&view->waiters, has_goodbye ? ALL_ROWS : scene_covered_rows(scene));
	if (has_goodbye) {
		scene_show(scene, &display->settings.goodbye, ALL_ROWS, now);
		scene->brightness = display->settings.brightness;
		scene->marks = 0;
		scene->terminal.visible = false;
	}
	scene_freeze(scene);
	view->scene_changed = view->is_frozen = true;
	pump_drop_padding(&display->pump);
	pump_end_hold(&display->pump);
}

// Returns when the goodbye screen will have left the port, or NEVER if it is not written yet.
static usec_t goodbye_ends_at(struct display *display, usec_t now) {
	struct profile *profile = &display->settings.profile;
	struct buffer *step = &display->pump.step;
	if (view_frame_end(&display->view) == NOT_WRITTEN || !pump_is_at_rest(&display->pump)) {
		return NEVER;
	}
	// The unit gets back what the next program expects, such as its attention code.
	if (profile->driver->release) {
		profile->driver->release(step, profile);
		memcpy(profile->abilities.attention, profile->driver->attention, 2);
	}
	if (step->length > 0) {
		wake(display);
		return NEVER;
	}
	return port_left_at(&display->port, display->port.counters.bytes, now);
}

// Padding counts too, because the next poled would not know that the printer still waits for dots.
static bool is_printing(const struct display *display) {
	return (display->queue.count > 0 && display->port.state != PORT_ABSENT) ||
	       pump_is_padding(&display->pump);
}

// Returns when nothing on the line keeps the present phase from ending any more.
static usec_t phase_may_end_at(struct display *display, usec_t now) {
	switch (display->phase) {
	case PHASE_RECONFIGURING:
		return queue_running(&display->queue) ? NEVER : pump_may_close_at(&display->pump);
	case PHASE_STOPPING:
		return is_printing(display) ? NEVER : now;
	case PHASE_GOODBYE:
		return display->port.state == PORT_ABSENT ? now : goodbye_ends_at(display, now);
	default:
		return NEVER;
	}
}

static void cancel_running_job(struct display *display, const char *why) {
	struct job *job = queue_running(&display->queue);
	if (job) {
		pump_fail_job(&display->pump, job, ERROR_CANCELLED, why);
	}
}

// Moves a stop or a change of settings on. Returns when it next has to, or NEVER.
static usec_t advance_phase(struct display *display, usec_t now) {
	usec_t due = phase_may_end_at(display, now);
	due = MIN(due, display->phase_deadline);
	if (now < due) {
		return due;
	}
	if (display->phase == PHASE_RECONFIGURING) {
		cancel_running_job(display, "the display was set up anew");
		take_next_settings(display);
	} else if (display->phase == PHASE_STOPPING) {
		cancel_running_job(display, "the display is being stopped");
		queue_cancel_waiting(&display->queue, "the display is being stopped");
		say_goodbye(display, now);
	} else {
		enter_phase(display, PHASE_STOPPED, NEVER);
		port_give_up(&display->port, "the display was stopped");
		notify(display, (struct display_event){.kind = DISPLAY_STOPPED});
	}
	return NEVER;
}

static void take_turn(void *context) {
	struct display *display = context;
	struct view *view = &display->view;
	if (display->phase == PHASE_STOPPED) {
		return;
	}
	struct moment now = clock_now();
	// The order matters: each stage acts on what the one before it has ended or changed.
	pump_end_jobs(&display->pump, now.steady);
	update_view(display, now);
	usec_t line = pump_run(&display->pump, now.steady);
	if (display->screen_event_pending && !pump_is_held_up(&display->pump)) {
		announce_screen(display);
	}
	usec_t waiters =
		waiters_advance(&view->waiters, &display->port, view_frame_end(view), now.steady);
	usec_t frame = view_next_update(view, is_stalled(display));
	usec_t phase = advance_phase(display, now.steady);

	usec_t next = MIN(MIN(line, waiters), MIN(frame, phase));
	// A callback may have woken the display meanwhile.
	timer_set(&display->timer, MIN(next, display->timer.deadline));
}

struct display *display_create(const struct display_settings *settings, struct loop *loop,
			       struct observers *observers) {
	struct display *display = alloc_zeroed(sizeof(*display));
	const struct profile *profile = &display->settings.profile;
	struct scene *scene = &display->view.scene;
	display_settings_copy(&display->settings, settings);
	display->loop = loop;
	display->observers = observers;
	display->phase_deadline = NEVER;
	timer_init(&display->timer, loop, take_turn, display);
	queue_init(&display->queue, display->settings.name, on_job_changed);
	view_init(&display->view, profile, port_settings_byte_time(&settings->port));
	view_set_refresh_interval(&display->view, settings->refresh, clock_steady());
	display->pump =
		(struct pump){&display->port, &display->view, &display->queue,
			      profile,	      on_wrote,	      .interleaves = settings->interleave};
	scene_set_idle(scene, &settings->idle, clock_steady());
	scene->brightness = settings->brightness;
	scene->idle_after = settings->idle_after;
	open_port(display);
	return display;
}

void display_abandon(struct display *display) {
	cancel_running_job(display, "the display was stopped");
	queue_cancel_waiting(&display->queue, "the display was stopped");
	waiters_fail(&display->view.waiters);
}

void display_destroy(struct display *display) {
	display_abandon(display);
	enter_phase(display, PHASE_STOPPED, NEVER);
	close_port(display);
	timer_finish(&display->timer);
	pump_finish(&display->pump);
	queue_finish(&display->queue);
	view_finish(&display->view);
	display_settings_finish(&display->settings);
	buffer_finish(&display->macro);
	free(display);
}

void display_configure(struct display *display, const struct display_settings *settings) {
	if (!display_is_running(display)) {
		return;
	}
	struct display_settings fresh;
	display_settings_copy(&fresh, settings);
	take_screen_settings(display, &fresh);
	if (port_settings_equal(&display->settings.port, &fresh.port) &&
	    profile_equal(&display->settings.profile, &fresh.profile)) {
		enter_phase(display, PHASE_RUNNING, NEVER);
		display_settings_finish(&fresh);
	} else {
		enter_phase(display, PHASE_RECONFIGURING, clock_steady() + JOB_GRACE);
		display->next_settings = fresh;
		advance_phase(display, clock_steady());
	}
}

void display_stop(struct display *display) {
	if (display_is_running(display)) {
		enter_phase(display, PHASE_STOPPING, clock_steady() + JOB_GRACE);
		view_set_refresh_interval(&display->view, 0, clock_steady());
		queue_wind_down(&display->queue, "the display is being stopped");
	}
}

bool display_is_running(const struct display *display) {
	return display->phase < PHASE_STOPPING;
}

bool display_has_stopped(const struct display *display) {
	return display->phase == PHASE_STOPPED;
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

struct display_status display_get_status(const struct display *display) {
	const struct port *port = &display->port;
	const struct view_counters *view = &display->view.counters;
	return (struct display_status){
		.state = port->state,
		.is_offline = port_is_offline(port),
		.since = port->since,
		.reason = port->trouble.reason,
		.advice = port->trouble.advice,
		.modem = port->modem,
		.byte_time = port->byte_time,
		.port = port->counters,
		.counters = {view->updates, view->frames_drawn, view->frames_superseded,
			     view->refreshes, display->queue.jobs_done, display->queue.jobs_failed,
			     display->legacy_skipped},
		.padding = display->pump.padding.owed,
		.open_receipt = display->queue.receipt_is_open ? display->queue.receipt : 0,
		.is_settled = pump_is_idle(&display->pump) && !display->view.scene_changed &&
			      display->phase != PHASE_RECONFIGURING,
	};
}

void display_check_port(struct display *display) {
	port_look(&display->port, clock_steady());
}

struct scene *display_scene(const struct display *display) {
	return (struct scene *)&display->view.scene;
}

void display_touch(struct display *display, unsigned parts) {
	pump_end_hold(&display->pump);
	view_touch(&display->view, parts);
	wake(display);
}

const struct target *display_target(struct display *display) {
	if (display->view.scene_changed || display->view.scene.stale) {
		update_view(display, clock_now());
	}
	return &display->view.planner.shadow.target;
}

bool display_is_held_up(const struct display *display) {
	return pump_is_held_up(&display->pump);
}

void display_row(struct display *display, unsigned row, struct cell *cells) {
	const struct frame *frame = &display_target(display)->frame;
	if (display_is_held_up(display)) {
		planner_sent_row(&display->view.planner, row, cells);
	} else {
		memcpy(cells, &frame->cells[row * frame->columns], frame->columns * sizeof(*cells));
	}
}

uint32_t display_character(const struct display *display, uint8_t code) {
	return planner_character(&display->view.planner, code);
}

void display_wait(struct display *display, struct waiter *waiter, unsigned parts) {
	waiters_add(&display->view.waiters, waiter, parts);
	wake(display);
}

void display_forget_waiter(struct display *display, struct waiter *waiter) {
	TAILQ_REMOVE(&display->view.waiters, waiter, entry);
}

bool display_admits(const struct display *display, const struct job *job, struct error *error) {
	if (!display_is_running(display)) {
		return error_refuse(error, ERROR_CANCELLED, "the display is being stopped");
	}
	return queue_admits(&display->queue, job, error);
}

void display_submit(struct display *display, struct job *job) {
	job->updates = display->view.counters.updates;
	queue_add(&display->queue, job);
}

void display_close_receipt(struct display *display, uint64_t receipt) {
	queue_close_receipt(&display->queue, receipt);
	if (display->queue.count > 0) {
		wake(display);
	}
}

struct job *display_find_key(struct display *display, const char *key) {
	return queue_find_key(&display->queue, key);
}

void display_fail_job(struct display *display, struct job *job, enum error_code code,
		      const char *why) {
	pump_fail_job(&display->pump, job, code, why);
}

struct job *display_next_job(const struct display *display, const struct job *job) {
	return job ? TAILQ_NEXT(job, entry) : TAILQ_FIRST(&display->queue.jobs);
}

const void *display_claimant(const struct display *display) {
	return display->claimant;
}

void display_set_claimant(struct display *display, const void *claimant) {
	display->claimant = claimant;
}

void display_set_attention(struct display *display, const char code[2]) {
	struct view *view = &display->view;
	memcpy(display->settings.profile.abilities.attention, code, 2);
	view->scene.stale = view->scene_changed = view->scene_event_pending = true;
	wake(display);
}

struct buffer *display_macro(struct display *display) {
	return &display->macro;
}

void display_count_skipped(struct display *display) {
	display->legacy_skipped++;
}
