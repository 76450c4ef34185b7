#include "display/view.h"

#include "screen/render.h"

// This is enough for a whole screen and a refresh.
#define MAX_PREEMPT_BYTES_PER_CELL 6
// Updates may put a refresh off for this long even on a fast line.
#define MIN_REFRESH_DELAY SECOND

static void set_up(struct view *view, const struct profile *profile, usec_t byte_time) {
	const struct repertoire *repertoire = &profile->abilities.repertoire;
	// Loading a code page takes time, which should not be spent while a price waits.
	for (size_t i = 0; i < repertoire->page_count; i++) {
		codepage_load(repertoire->pages[i].codepage);
	}
	planner_init(&view->planner, profile);
	view->byte_time = byte_time;
	view->scene_changed = true;
}

void view_init(struct view *view, const struct profile *profile, usec_t byte_time) {
	*view = (struct view){0};
	TAILQ_INIT(&view->waiters);
	scene_init(&view->scene, &profile->abilities);
	set_up(view, profile, byte_time);
}

void view_finish(struct view *view) {
	planner_finish(&view->planner);
	scene_finish(&view->scene);
}

void view_adapt(struct view *view, const struct abilities *before, usec_t byte_time) {
	planner_finish(&view->planner);
	scene_adapt(&view->scene, before);
	set_up(view, view->planner.shadow.profile, byte_time);
}

void view_touch(struct view *view, unsigned parts) {
	view->counters.updates++;
	if (view->update_pending) {
		view->counters.frames_superseded++;
	}
	view->scene_changed = view->scene_event_pending = view->update_pending = true;
	waiters_supersede(&view->waiters, parts);
}

// On a slow line a scroll skips steps, because starting a frame before the last is drawn would
// tear.
static bool may_animate(const struct view *view, bool is_stalled) {
	return !view->is_frozen && (view->progress != VIEW_DRAWING || is_stalled);
}

// A message or a main screen whose time ran out before it was drawn never will be.
static void advance_layers(struct view *view, usec_t now) {
	struct scene *scene = &view->scene;
	unsigned ended = scene_covered_rows(scene);
	bool was_idle = scene->is_idle;
	view->next_layer = scene_advance(scene, now);
	if (scene->is_idle != was_idle) {
		view->scene_event_pending = true;
		ended = ALL_ROWS;
	}
	ended &= ~scene_covered_rows(scene);
	if (ended) {
		waiters_supersede(&view->waiters, ended);
	}
}

bool view_update(struct view *view, struct moment now, bool is_stalled) {
	advance_layers(view, now.steady);
	bool next_is_due = may_animate(view, is_stalled) && now.steady >= view->next_frame;
	bool is_news = view->scene_changed || view->scene.stale;
	if (!is_news && !next_is_due) {
		return false;
	}
	struct frame frame;
	view->next_frame = render_frame(&view->scene, now, &frame);
	view->scene_changed = false;
	bool differs = planner_aim(&view->planner, &frame, &view->scene.palette);
	if (differs) {
		view->progress = VIEW_DRAWING;
		view->has_news |= is_news;
	}
	view->update_pending &= view->progress == VIEW_DRAWING;
	return differs;
}

usec_t view_next_update(const struct view *view, bool is_stalled) {
	return MIN(view->next_layer, may_animate(view, is_stalled) ? view->next_frame : NEVER);
}

uint64_t view_frame_end(const struct view *view) {
	bool is_to_come =
		view->progress == VIEW_DRAWING || view->scene_changed || view->scene.stale;
	return is_to_come ? NOT_WRITTEN : view->frame_end;
}

bool view_step(struct view *view, struct buffer *out, usec_t *pause, uint64_t position) {
	enum plan_result result = planner_step(&view->planner, out, pause);
	if (result == PLAN_DRAWING) {
		return true;
	}
	if (view->progress == VIEW_DRAWING) {
		view->counters.frames_drawn++;
		view->frame_end = position;
	}
	view->update_pending = view->has_news = false;
	view->progress = result == PLAN_DONE ? VIEW_DONE : VIEW_REFRESHING;
	return result != PLAN_DONE;
}

unsigned view_preempt_limit(const struct view *view) {
	return MAX_PREEMPT_BYTES_PER_CELL * profile_cells(view->planner.shadow.profile);
}

static void schedule_refresh(struct view *view, usec_t now) {
	view->next_refresh = view->refresh_interval ? now + view->refresh_interval : NEVER;
}

void view_set_refresh_interval(struct view *view, usec_t interval, usec_t now) {
	view->refresh_interval = interval;
	schedule_refresh(view, now);
}

void view_start_over(struct view *view, usec_t now) {
	planner_start_over(&view->planner);
	view->progress = VIEW_DRAWING;
	view->hurry_at = NEVER;
	schedule_refresh(view, now);
	// A unit that has just been switched on misses all of this, so refresh when it has started.
	usec_t start_up = view->planner.shadow.profile->model->power_on_ms * MILLISECOND;
	if (start_up > 0 && view->refresh_interval) {
		view->next_refresh = MIN(view->next_refresh, now + start_up);
	}
}

void view_resume(struct view *view) {
	view->progress = MIN(view->progress, VIEW_REFRESHING);
}

void view_refresh(struct view *view, usec_t now) {
	planner_refresh(&view->planner);
	view_resume(view);
	view->hurry_at = now + MAX(MIN_REFRESH_DELAY, view_preempt_limit(view) * view->byte_time);
	schedule_refresh(view, now);
}

usec_t view_advance_refresh(struct view *view, usec_t now) {
	// This needs no timer: while a refresh is under way, the port's turns bring us here.
	if (now >= view->hurry_at) {
		planner_hurry(&view->planner);
		view->hurry_at = NEVER;
	}
	if (now >= view->next_refresh) {
		// A refresh that is still under way, on a slow or blocked line, is left to end.
		if (view->planner.refresh == REFRESH_NONE) {
			view->counters.refreshes++;
			view_refresh(view, now);
		}
		schedule_refresh(view, now);
	}
	return view->next_refresh;
}
