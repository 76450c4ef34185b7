#include "planner/planner.h"

#include <string.h>

#include "planner/native.h"
#include "planner/slots.h"
#include "planner/sweep.h"

void planner_init(struct planner *planner, const struct profile *profile) {
	*planner = (struct planner){.shadow.profile = profile};
	routes_init(&planner->shadow.routes, profile);

	struct frame blank;
	struct palette palette;
	frame_init(&blank, profile->abilities.columns, profile->abilities.rows);
	palette_init(&palette, &profile->abilities.repertoire);
	planner_aim(planner, &blank, &palette);
	planner_start_over(planner);
}

void planner_finish(struct planner *planner) {
	routes_finish(&planner->shadow.routes);
}

static bool palette_equal(const struct palette *a, const struct palette *b) {
	bool equal = a->page == b->page && a->glyph_count == b->glyph_count &&
		     a->usable_slots == b->usable_slots;
	for (size_t i = 0; equal && i < a->glyph_count; i++) {
		equal = a->glyphs[i].ch == b->glyphs[i].ch &&
			look_of_shape(&a->glyphs[i].shape) == look_of_shape(&b->glyphs[i].shape);
	}
	return equal;
}

bool planner_aim(struct planner *planner, const struct frame *frame,
		 const struct palette *palette) {
	struct target *target = &planner->shadow.target;
	bool same_palette = palette_equal(&target->palette, palette);
	if (same_palette && frame_equal(&target->frame, frame)) {
		return false;
	}
	// The hidden cells of a native clock change every second, but the unit needs no bytes for
	// that. So cells are compared by their looks, below, and the rest of the frame here.
	struct frame before = target->frame;
	memcpy(before.cells, frame->cells, sizeof(before.cells));
	planner->frame_changed |= !same_palette || !frame_equal(&before, frame);

	target->frame = *frame;
	target->palette = *palette;
	for (unsigned cell = 0; cell < frame->columns * frame->rows; cell++) {
		look_t look = look_of_cell(frame->cells[cell], palette);
		planner->frame_changed |= look != target->looks[cell];
		target->looks[cell] = look;
	}
	return true;
}

void planner_start_over(struct planner *planner) {
	struct shadow *shadow = &planner->shadow;
	shadow_fill(shadow, 0, profile_cells(shadow->profile), LOOK_UNKNOWN);
	shadow->cursor = shadow->routes.unknown;
	for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
		shadow->settings[setting] = SETTING_UNKNOWN;
	}
	// Not every manual says that a reset turns the marks off.
	shadow->marks = 0;
	shadow->marks_doubted = abilities_all_marks(&shadow->profile->abilities);
	memset(shadow->slots, 0, sizeof(shadow->slots));
	shadow->stop_doubted = false;
	shadow->number_doubted = shadow->profile->abilities.digits > 0; // The reset sends one.
	shadow->marquee = (struct marquee){0};
	shadow->clock = (struct native_clock){0};
	planner->state = PLANNER_NEEDS_RESET;
	planner->in_sweep = false;
	planner->refresh = REFRESH_NONE;
	planner->refresh_is_urgent = false;
}

static void select_display(const struct profile *profile, struct buffer *out) {
	if (profile->model->select_display && !profile->printer) {
		buffer_add_string(out, profile->model->select_display);
	} else if (profile->printer || profile->driver->selection_is_harmless) {
		bytes_add(out, profile->driver->select_display);
	}
}

static void restate_modes(const struct profile *profile, struct buffer *out) {
	select_display(profile, out);
	if (profile->driver->restate) {
		profile->driver->restate(out, profile);
	}
}

static void reset(struct shadow *shadow, struct buffer *out) {
	const struct profile *profile = shadow->profile;
	// The selection is sent twice, because a unit that is in the middle of a command takes the
	// first one for that command's parameters.
	select_display(profile, out);
	select_display(profile, out);
	bytes_add(out, profile->driver->reset);
	if (profile->driver->move_to) {
		shadow_fill(shadow, 0, profile_cells(profile), LOOK_BLANK);
	}
	shadow->pause = profile->model->reset_ms * MILLISECOND;
}

static bool settings_step(struct shadow *shadow, struct buffer *out) {
	const struct frame *frame = &shadow->target.frame;
	int page = shadow->target.palette.page;
	// Brightness 0 is drawn as blank cells, so the unit keeps the level that it has.
	unsigned level = shadow->settings[SETTING_BRIGHTNESS];
	level = frame->brightness > 0 ? frame->brightness : MIN(level, BRIGHTNESS_MAX);
	return shadow_select_page(shadow, page == PAGE_ANY ? shadow->page : (size_t)page, out) ||
	       shadow_set(shadow, SETTING_BRIGHTNESS, level, out) ||
	       shadow_set(shadow, SETTING_BLINK, frame->blink_ms, out);
}

static bool cursor_step(struct shadow *shadow, struct buffer *out) {
	int cursor = shadow->target.frame.cursor;
	if (cursor != CURSOR_HIDDEN && shadow->cursor != (unsigned)cursor) {
		shadow_move(shadow, (unsigned)cursor, out);
		return true;
	}
	return shadow_set(shadow, SETTING_CURSOR, cursor != CURSOR_HIDDEN, out);
}

static bool marks_step(struct shadow *shadow, struct buffer *out) {
	uint64_t wanted = shadow->target.frame.marks;
	uint64_t wrong = (shadow->marks ^ wanted) | shadow->marks_doubted;
	if (!wrong) {
		return false;
	}
	if (shadow->profile->driver->set_all_marks) {
		shadow->profile->driver->set_all_marks(out, wanted);
		shadow->marks = wanted;
		shadow->marks_doubted = 0;
		return true;
	}
	unsigned column = (unsigned)__builtin_ctzll(wrong);
	uint64_t bit = UINT64_C(1) << column;
	shadow->marks = (shadow->marks & ~bit) | (wanted & bit);
	shadow->marks_doubted &= ~bit;
	shadow->profile->driver->set_mark(out, column, wanted & bit);
	return true;
}

static bool cells_step(struct planner *planner, struct buffer *out) {
	enum sweep_goal goal = planner->in_sweep ? SWEEP_CONTINUE : SWEEP_BEGIN;
	planner->in_sweep = sweep_step(&planner->shadow, goal, &planner->position, out);
	return planner->in_sweep;
}

static void doubt_cells(struct shadow *shadow) {
	for (unsigned cell = 0; cell < profile_cells(shadow->profile); cell++) {
		shadow->doubted[cell] = !native_protects(shadow, cell);
	}
}

static bool restate_setting(struct shadow *shadow, enum setting setting, struct buffer *out) {
	unsigned value = shadow->settings[setting];
	shadow->settings[setting] = SETTING_UNKNOWN;
	return value != SETTING_UNKNOWN && shadow_set(shadow, setting, value, out);
}

static void refresh_modes(struct planner *planner, struct buffer *out) {
	struct shadow *shadow = &planner->shadow;
	native_restate_stop(shadow, out);
	restate_modes(shadow->profile, out);
	shadow->cursor = shadow->routes.unknown;
	if (!shadow->profile->driver->move_to) {
		// A unit that lost a CR swallows the next row command, so one spare row goes first.
		// The command that blanks a numeric display has no CR, and so cannot serve.
		unsigned position = 0, last = profile_cells(shadow->profile) - 1;
		if (shadow->number_doubted && shadow->target.looks[last] == LOOK_BLANK) {
			bytes_add(out, shadow->profile->driver->abandon_number);
			shadow->number_doubted = false;
		}
		doubt_cells(shadow);
		sweep_step(shadow, SWEEP_REFRESH, &position, out);
	}
}

// Does the next item of the refresh, which may need no bytes.
static void refresh_advance(struct planner *planner, struct buffer *out) {
	struct shadow *shadow = &planner->shadow;
	unsigned index = planner->refresh_index++;
	bool stage_done = true;
	switch (planner->refresh) {
	case REFRESH_MODES:
		refresh_modes(planner, out);
		break;
	case REFRESH_SETTINGS:
		restate_setting(shadow, (enum setting)index, out);
		stage_done = index + 1 == SETTING_COUNT;
		break;
	case REFRESH_GLYPHS:
		stage_done = index == shadow->profile->abilities.repertoire.glyph_slots;
		if (!stage_done) {
			slots_restate(shadow, index, out);
		}
		break;
	case REFRESH_MARKS:
		shadow->marks_doubted = abilities_all_marks(&shadow->profile->abilities);
		shadow->cursor = shadow->routes.unknown;
		doubt_cells(shadow);
		planner->position = 0;
		break;
	default:
		stage_done = !sweep_step(shadow, SWEEP_REFRESH, &planner->position, out);
		if (stage_done) {
			native_doubt(shadow);
		}
	}
	if (stage_done) {
		planner->refresh =
			planner->refresh == REFRESH_CELLS ? REFRESH_NONE : planner->refresh + 1;
		planner->refresh_index = 0;
	}
}

static bool refresh_step(struct planner *planner, struct buffer *out) {
	if (planner->refresh != REFRESH_NONE && planner->padding > 0) {
		// The modes serve as padding, because sending them again changes nothing.
		planner->shadow.profile->driver->restate(out, planner->shadow.profile);
		planner->shadow.cursor = planner->shadow.routes.unknown;
		return true;
	}
	size_t start = out->length;
	while (planner->refresh != REFRESH_NONE && out->length == start) {
		refresh_advance(planner, out);
	}
	planner->refresh_is_urgent &= planner->refresh != REFRESH_NONE;
	return out->length > start;
}

void planner_refresh(struct planner *planner) {
	if (planner->state == PLANNER_READY) {
		planner->refresh = REFRESH_MODES;
		planner->padding = slots_may_swallow(&planner->shadow);
		planner->refresh_index = 0;
	}
}

void planner_hurry(struct planner *planner) {
	planner->refresh_is_urgent = planner->refresh != REFRESH_NONE;
}

void planner_step_aside(struct planner *planner, struct buffer *out) {
	native_stop(&planner->shadow, true, out);
	planner->shadow.cursor = planner->shadow.routes.unknown;
}

static enum plan_result next_step(struct planner *planner, struct buffer *out) {
	struct shadow *shadow = &planner->shadow;
	if (planner->state == PLANNER_NEEDS_RESET) {
		reset(shadow, out);
		planner->state = PLANNER_NEEDS_SETUP;
		return PLAN_DRAWING;
	}
	if (planner->state == PLANNER_NEEDS_SETUP) {
		size_t start = out->length;
		restate_modes(shadow->profile, out);
		bytes_add(out, shadow->profile->driver->clear); // Some resets may not clear.
		shadow_set(shadow, SETTING_CURSOR, 0, out);
		shadow_set(shadow, SETTING_REVERSE, 0, out);
		shadow_set(shadow, SETTING_CELL_BLINK, 0, out);
		shadow_set(shadow, SETTING_GLYPHS, 0, out);
		planner->state = PLANNER_READY;
		if (out->length > start) {
			return PLAN_DRAWING;
		}
	}

	bool bytes_follow = planner->frame_changed || planner->refresh != REFRESH_NONE;
	planner->frame_changed = false;
	if (native_stop(shadow, bytes_follow, out) || settings_step(shadow, out) ||
	    native_start_early(shadow, out) || slots_step(shadow, out) ||
	    (planner->refresh_is_urgent && refresh_step(planner, out)) ||
	    cells_step(planner, out) || marks_step(shadow, out)) {
		return PLAN_DRAWING;
	}
	if (refresh_step(planner, out)) {
		// A marquee starts only after the refresh, and until then the frame is not drawn.
		bool waiting = shadow->target.frame.marquee.on && !shadow->marquee.on;
		return waiting ? PLAN_DRAWING : PLAN_REFRESHING;
	}
	if (marks_step(shadow, out) || cursor_step(shadow, out) || native_start(shadow, out)) {
		return PLAN_DRAWING;
	}
	return PLAN_DONE;
}

enum plan_result planner_step(struct planner *planner, struct buffer *out, usec_t *pause) {
	size_t start = out->length;
	planner->shadow.pause = 0;
	enum plan_result result = next_step(planner, out);
	*pause = planner->shadow.pause;
	// The bytes of an update are as good as padding.
	planner->padding -= MIN(planner->padding, out->length - start);
	return result;
}

uint32_t planner_character(const struct planner *planner, uint8_t code) {
	const struct shadow *shadow = &planner->shadow;
	const struct palette *palette = &shadow->target.palette;
	for (size_t i = 0; code != 0 && i < palette->glyph_count; i++) {
		if (shadow_code(shadow, look_of_shape(&palette->glyphs[i].shape)) == code) {
			return palette->glyphs[i].ch;
		}
	}
	uint32_t ch = codepage_decode(palette->repertoire->pages[shadow->page].codepage, code);
	return ch ? ch : REPLACEMENT_CHARACTER;
}

void planner_sent_row(const struct planner *planner, unsigned row, struct cell *cells) {
	const struct shadow *shadow = &planner->shadow;
	unsigned columns = shadow->profile->abilities.columns;
	for (unsigned column = 0; column < columns; column++) {
		unsigned cell = row * columns + column;
		look_t look = shadow->looks[cell];
		if (look == shadow->target.looks[cell]) {
			cells[column] = shadow->target.frame.cells[cell];
		} else if (look == LOOK_UNKNOWN) {
			cells[column] = CELL_BLANK;
		} else {
			uint32_t ch = look & LOOK_GLYPH ? REPLACEMENT_CHARACTER
							: (uint32_t)look_figure(look);
			cells[column] = (struct cell){ch, look_attributes(look)};
		}
	}
}
