// New settings and the stop: both let what is on the line finish first.
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/display_private.h"

#define JOB_GRACE (10 * SECOND)
// For the goodbye screen: a fixed part for a reset, and the wire time of this many bytes.
#define GOODBYE_GRACE SECOND
#define GOODBYE_BYTES 256

void display_drop_next_settings(struct display *display) {
	if (display->next_settings) {
		display_settings_finish(display->next_settings);
	}
	free(display->next_settings);
	display->next_settings = NULL;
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
		pump_schedule_heal(display, now);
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
	struct abilities before = settings->profile.abilities;
	bool same_unit = strcmp(settings->port.name, fresh->port.name) == 0;
	if (same_unit && settings->profile.driver == fresh->profile.driver) {
		memcpy(fresh->profile.abilities.attention, before.attention, 2);
	}
	// A blocked line may have kept half a command back, which the unit still waits for.
	size_t owed = same_unit ? display->step.length : 0;
	display_detach(display);
	display->step.length = owed;
	struct port_counters counters = display->port.counters;
	struct port_settings old = settings->port;
	settings->port = fresh->port;
	fresh->port = old;
	settings->profile = fresh->profile;
	scene_adapt(&display->scene, &before);
	display_drop_next_settings(display);
	display_attach(display);
	counters.opens += display->port.counters.opens;
	display->port.counters = counters;
}

void display_configure(struct display *display, const struct display_settings *settings) {
	if (display->life != DISPLAY_RUNNING) {
		return;
	}
	display_drop_next_settings(display);
	struct display_settings *fresh = display->next_settings = alloc_zeroed(sizeof(*fresh));
	display_settings_copy(fresh, settings);
	take_screen_settings(display, fresh);
	if (port_settings_equal(&display->settings.port, &fresh->port) &&
	    profile_equal(&display->settings.profile, &fresh->profile)) {
		display_drop_next_settings(display);
	} else {
		display->grace_until = clock_steady() + JOB_GRACE;
		display_advance_life(display, clock_steady());
	}
}

void display_stop(struct display *display) {
	if (display->life == DISPLAY_RUNNING) {
		display->life = DISPLAY_FINISHING;
		display->grace_until = clock_steady() + JOB_GRACE;
		display_drop_next_settings(display);
		queue_cancel_waiting(display, "the display is being stopped");
		display_wake(display);
	}
}

static void say_goodbye(struct display *display, usec_t now) {
	struct scene *scene = &display->scene;
	display->life = DISPLAY_PARTING;
	display->grace_until = now + GOODBYE_GRACE + GOODBYE_BYTES * display->port.byte_time;
	unsigned replaced = display->settings.has_goodbye ? ALL_ROWS : scene_covered_rows(scene);
	waiters_supersede(display, replaced);
	if (display->settings.has_goodbye) {
		scene_show(scene, &display->settings.goodbye, ALL_ROWS, now);
		scene->brightness = display->settings.brightness;
		scene->marks = 0;
		scene->terminal.visible = false;
	}
	scene_freeze(scene);
	display->touched = true;
	pump_end_hold(display);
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
	port_give_up(&display->port, "the display was stopped");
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
	// Closing would cut a command in two, or print half of the select code after a job.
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
