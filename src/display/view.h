// The screen of one display. The view keeps the frame up with the scene and the time, hands out the
// bytes that draw it, and schedules the refreshes. It writes nothing itself.
#pragma once

#include "display/waiters.h"
#include "planner/planner.h"
#include "screen/scene.h"

enum view_progress {
	VIEW_DRAWING,	 // Some of the frame has not been handed out yet.
	VIEW_REFRESHING, // All of it has, but the planner may have more steps.
	VIEW_DONE,
};

struct view_counters {
	uint64_t updates, frames_drawn, frames_superseded, refreshes;
};

struct view {
	struct scene scene;
	struct planner planner;
	struct waiters waiters;
	struct view_counters counters;

	enum view_progress progress;
	bool scene_changed;	  // The scene has changed since the frame was made.
	bool scene_event_pending; // The owner clears this when it has passed the news on.
	bool update_pending;	  // A client's update is not fully drawn yet.
	bool has_news;		  // What is being drawn is more than a step of a scroll or clock.
	bool is_frozen;		  // The last frame has been made, and no refresh follows.
	uint64_t frame_end;	  // The port's count of bytes after the frame's last byte.
	usec_t next_frame, next_layer;

	usec_t refresh_interval; // 0 for no refreshes.
	usec_t next_refresh, hurry_at;
	usec_t byte_time;
};

// `profile` must outlive the view.
void view_init(struct view *view, const struct profile *profile, usec_t byte_time);
void view_finish(struct view *view);
// Call this after the profile or the line's rate has changed. The scene is kept where it fits.
void view_adapt(struct view *view, const struct abilities *before, usec_t byte_time);

// Records a client's update of the scene, which replaced `parts`.
void view_touch(struct view *view, unsigned parts);
// Makes a new frame if the scene has changed or the next is due, and returns whether it differs.
// `is_stalled` says that nothing can be drawn now, so that a scroll moves on unseen.
bool view_update(struct view *view, struct moment now, bool is_stalled);
// When view_update next has work, or NEVER.
usec_t view_next_update(const struct view *view, bool is_stalled);
// The port's count of bytes after the newest frame, or NOT_WRITTEN.
uint64_t view_frame_end(const struct view *view);

// Adds the next step to `out`, and returns false if there is none. `position` is what the port's
// count of bytes will be when the step begins. After the step the line must rest for `*pause`.
bool view_step(struct view *view, struct buffer *out, usec_t *pause, uint64_t position);
// How many bytes of updates may go ahead of a job or a refresh that waits.
unsigned view_preempt_limit(const struct view *view);

// Resets the unit and draws everything. Call this when the unit's state is unknown.
void view_start_over(struct view *view, usec_t now);
void view_refresh(struct view *view, usec_t now);
// Lets the planner take up what it stopped for a job, such as a native scroll.
void view_resume(struct view *view);
void view_set_refresh_interval(struct view *view, usec_t interval, usec_t now);
// Begins a refresh if one is due. Returns when the next one is, or NEVER.
usec_t view_advance_refresh(struct view *view, usec_t now);
