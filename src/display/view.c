// The frame that the planner aims at, kept up with the scene and the time.
#include <string.h>

#include "display/display_private.h"
#include "screen/render.h"

bool display_is_held_up(const struct display *display) {
	return display->port.state == PORT_BLOCKED || queue_sending(display);
}

// On a slow line a scroll skips steps rather than tear.
static bool may_animate(const struct display *display) {
	return display->life < DISPLAY_PARTING &&
	       (display->drawn || display->port.state == PORT_ABSENT ||
		display_is_held_up(display));
}

void view_tell(struct display *display) {
	if (display->screen_untold) {
		display->screen_untold = display_is_held_up(display);
		display_notify(display, (struct display_event){.kind = DISPLAY_SCREEN});
	}
}

// A message or a main screen whose time ran out before it was drawn never will be.
static void advance_layers(struct display *display, usec_t now) {
	struct scene *scene = &display->scene;
	unsigned covered = scene_covered_rows(scene);
	bool was_idle = scene->is_idle;
	display->next_layer = scene_advance(scene, now);
	unsigned ended = scene->is_idle != was_idle ? ALL_ROWS : covered;
	ended &= ~scene_covered_rows(scene);
	if (ended) {
		waiters_supersede(display, ended);
	}
}

void display_announce_scene(struct display *display) {
	if (display->scene_event_pending) {
		display->scene_event_pending = false;
		display_notify(display, (struct display_event){.kind = DISPLAY_SCENE});
	}
}

void view_update(struct display *display, struct moment now) {
	struct scene *scene = &display->scene;
	bool was_idle = scene->is_idle;
	advance_layers(display, now.steady);
	display->scene_event_pending |= scene->is_idle != was_idle;
	display_announce_scene(display);
	if (!display->touched && !scene->stale &&
	    !(may_animate(display) && now.steady >= display->next_frame)) {
		return;
	}
	struct frame frame;
	display->next_frame = render_frame(scene, now, &frame);
	display->touched = false;
	if (planner_aim(&display->planner, &frame, &scene->palette)) {
		display->drawn = display->planner_done = false;
		display->screen_untold = true;
		view_tell(display);
	}
	display->update_pending &= !display->drawn;
}

usec_t view_next(const struct display *display) {
	return MIN(display->next_layer, may_animate(display) ? display->next_frame : NEVER);
}

const struct target *display_target(struct display *display) {
	if (display->touched) {
		view_update(display, clock_now());
	}
	return &display->planner.shadow.target;
}

void display_row(struct display *display, unsigned row, struct cell *cells) {
	const struct frame *frame = &display_target(display)->frame;
	if (display_is_held_up(display)) {
		planner_sent_row(&display->planner, row, cells);
	} else {
		memcpy(cells, &frame->cells[row * frame->columns], frame->columns * sizeof(*cells));
	}
}
