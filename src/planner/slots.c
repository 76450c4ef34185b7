#include "planner/slots.h"

#include <assert.h>
#include <string.h>

#include "drivers/passthrough.h"

static const struct repertoire *repertoire_of(const struct shadow *shadow) {
	return &shadow->profile->abilities.repertoire;
}

static uint8_t code_of(const struct shadow *shadow, size_t slot) {
	return (uint8_t)repertoire_of(shadow)->glyph_codes[slot];
}

static bool is_usable(const struct shadow *shadow, size_t slot) {
	return shadow->target.palette.usable_slots & 1U << slot;
}

static bool is_wanted(const struct shadow *shadow, look_t glyph) {
	const struct palette *palette = &shadow->target.palette;
	for (size_t i = 0; i < palette->glyph_count; i++) {
		if (look_of_shape(&palette->glyphs[i].shape) == glyph) {
			return true;
		}
	}
	return false;
}

// Finds a cell that would change if the slot were redefined: one that shows the slot's glyph, one
// that shows the ordinary character at an empty slot's code, or one whose content is unknown.
static bool find_showing(const struct shadow *shadow, size_t slot, unsigned *cell) {
	look_t figure =
		shadow->slots[slot] == SLOT_EMPTY ? code_of(shadow, slot) : shadow->slots[slot];
	for (*cell = 0; *cell < profile_cells(shadow->profile); (*cell)++) {
		look_t look = shadow->looks[*cell];
		if (look == LOOK_UNKNOWN || look_figure(look) == figure) {
			return true;
		}
	}
	return false;
}

// Where a glyph cannot be deleted, an empty slot gets poled's drawing of its ordinary character.
static struct shape shape_of(const struct shadow *shadow, size_t slot) {
	struct shape shape = {0};
	if (shadow->slots[slot] == SLOT_EMPTY || shadow->slots[slot] == LOOK_UNKNOWN) {
		font_find(code_of(shadow, slot), &shape);
		return shape;
	}
	return look_shape(shadow->slots[slot]);
}

static bool replaces_all(const struct shadow *shadow) {
	return shadow->profile->glyph_format == GLYPH_FORMAT_LD220;
}

static void download(struct shadow *shadow, size_t slot, struct buffer *out) {
	const struct profile *profile = shadow->profile;
	if (shadow->slots[slot] == SLOT_EMPTY && profile->driver->delete_glyph &&
	    !replaces_all(shadow)) {
		profile->driver->delete_glyph(out, code_of(shadow, slot));
		return;
	}
	size_t first = replaces_all(shadow) ? 0 : slot;
	size_t count = replaces_all(shadow) ? repertoire_of(shadow)->glyph_slots : 1;
	struct shape shapes[GLYPH_SLOTS_MAX];
	for (size_t i = 0; i < count; i++) {
		shapes[i] = shape_of(shadow, first + i);
	}
	size_t start = out->length;
	profile->driver->define_glyphs(out, profile->glyph_format, code_of(shadow, first), shapes,
				       count);
	passthrough_guard_glyphs(profile, out->data + start, out->length - start);
	shadow_set(shadow, SETTING_GLYPHS, 1, out);
	shadow->pause = profile->model->glyph_ms * MILLISECOND;
}

// Returns whether `look` has a code now, and one that is not about to be redefined.
static bool can_write(const struct shadow *shadow, look_t look) {
	uint8_t code = shadow_code(shadow, look);
	for (size_t slot = 0; slot < repertoire_of(shadow)->glyph_slots; slot++) {
		if (code == code_of(shadow, slot)) {
			return look & LOOK_GLYPH ? is_usable(shadow, slot)
						 : shadow->slots[slot] == SLOT_EMPTY;
		}
	}
	return code != 0 || !(look & LOOK_GLYPH);
}

// Redefining a slot changes every cell that shows it, so those are written over first.
static void fill_slot(struct shadow *shadow, size_t slot, look_t glyph, struct buffer *out) {
	unsigned cell;
	if (find_showing(shadow, slot, &cell)) {
		look_t want = shadow->target.looks[cell];
		shadow_write(shadow, cell, can_write(shadow, want) ? want : LOOK_BLANK, out);
	} else {
		shadow->slots[slot] = glyph;
		shadow->slots_used |= 1U << slot;
		download(shadow, slot, out);
	}
}

// Prefers a slot that no cell shows, and among those an empty one.
static size_t choose_slot(const struct shadow *shadow) {
	size_t best = GLYPH_SLOTS_MAX;
	unsigned best_cost = UINT32_MAX, cell;
	for (size_t slot = 0; slot < repertoire_of(shadow)->glyph_slots; slot++) {
		if (is_usable(shadow, slot) && !is_wanted(shadow, shadow->slots[slot])) {
			unsigned cost = 2U * find_showing(shadow, slot, &cell) +
					(shadow->slots[slot] != SLOT_EMPTY);
			if (cost < best_cost) {
				best_cost = cost;
				best = slot;
			}
		}
	}
	assert(best < GLYPH_SLOTS_MAX); // A palette has no more glyphs than usable slots.
	return best;
}

// The frame needs both the slot's glyph and the ordinary character at its code. The glyph moves to
// another slot, and its cells stay lit meanwhile.
static void relocate(struct shadow *shadow, size_t slot, struct buffer *out) {
	look_t glyph = shadow->slots[slot];
	size_t other = choose_slot(shadow);
	fill_slot(shadow, other, glyph, out);
	if (shadow->slots[other] != glyph) {
		return;
	}
	shadow->slots[slot] = LOOK_UNKNOWN;
	for (unsigned cell = 0; cell < profile_cells(shadow->profile); cell++) {
		if (look_figure(shadow->looks[cell]) == glyph) {
			shadow_write(shadow, cell, shadow->looks[cell], out);
		}
	}
}

bool slots_step(struct shadow *shadow, struct buffer *out) {
	for (size_t slot = 0; slot < repertoire_of(shadow)->glyph_slots; slot++) {
		if (is_usable(shadow, slot) || shadow->slots[slot] == SLOT_EMPTY) {
			continue;
		}
		if (is_wanted(shadow, shadow->slots[slot])) {
			relocate(shadow, slot, out);
		} else {
			fill_slot(shadow, slot, SLOT_EMPTY, out);
		}
		return true;
	}
	const struct palette *palette = &shadow->target.palette;
	for (size_t i = 0; i < palette->glyph_count; i++) {
		look_t glyph = look_of_shape(&palette->glyphs[i].shape);
		if (!shadow_code(shadow, glyph)) {
			fill_slot(shadow, choose_slot(shadow), glyph, out);
			return true;
		}
	}
	return false;
}

// An emptied slot needs a refresh too, because the command that emptied it may have been lost.
static bool needs_refresh(const struct shadow *shadow, size_t slot) {
	look_t glyph = shadow->slots[slot];
	unsigned cell;
	if (glyph == SLOT_EMPTY) {
		return shadow->slots_used & 1U << slot && !is_usable(shadow, slot);
	}
	return glyph != LOOK_UNKNOWN &&
	       (is_wanted(shadow, glyph) || find_showing(shadow, slot, &cell));
}

// Where a download replaces all glyphs, a damaged one may have redefined any character. So the
// refresh downloads again while a glyph is in use, and otherwise turns the glyphs off.
static void restate_all(struct shadow *shadow, struct buffer *out) {
	for (size_t slot = 0; slot < repertoire_of(shadow)->glyph_slots; slot++) {
		if (shadow->slots[slot] != SLOT_EMPTY && needs_refresh(shadow, slot)) {
			download(shadow, slot, out);
			return;
		}
	}
	memset(shadow->slots, 0, sizeof(shadow->slots));
	shadow_set(shadow, SETTING_GLYPHS, 0, out);
}

void slots_restate(struct shadow *shadow, size_t slot, struct buffer *out) {
	if (!(shadow->profile->model->quirks & QUIRK_GLYPHS_IN_RAM)) {
		return;
	}
	if (replaces_all(shadow)) {
		if (slot == 0) {
			restate_all(shadow, out);
		}
	} else if (needs_refresh(shadow, slot)) {
		download(shadow, slot, out);
	} else {
		// Nothing uses the slot now, so it is cheaper to download it when something does.
		shadow->slots[slot] = shadow->slots_used & 1U << slot ? LOOK_UNKNOWN : SLOT_EMPTY;
	}
}

// Two formats say only in their header how much data follows. If the header is lost, bytes of the
// data take its place: on the LD220 as a range of any printable codes, on IEE's units as a count.
size_t slots_may_swallow(const struct shadow *shadow) {
	if (replaces_all(shadow) && shadow->settings[SETTING_GLYPHS] == 1) {
		return (0x80 - ' ') * GLYPH_BYTES;
	}
	bool counted = shadow->profile->glyph_format == GLYPH_FORMAT_IEE && shadow->slots_used;
	return counted ? strlen(repertoire_of(shadow)->glyph_codes) * GLYPH_BYTES : 0;
}
