#include "planner/slots.h"

#include <assert.h>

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

// A cell that would change with the slot: it may show the slot's glyph, or shows its code as it is.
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

// An empty slot that cannot be deleted gets our own drawing of its code.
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
	profile->driver->define_glyphs(out, profile->glyph_format, code_of(shadow, first), shapes,
				       count);
	shadow_set(shadow, SETTING_GLYPHS, 1, out);
}

// Whether `look` is on hand at a code that is not about to change.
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
static void fill(struct shadow *shadow, size_t slot, look_t glyph, struct buffer *out) {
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

// An empty slot before a used one, and either before one that is showing.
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
	assert(best < GLYPH_SLOTS_MAX); // the palette has no more glyphs than usable slots
	return best;
}

// The screen needs the slot's code, and its glyph too: that moves, without a dark moment.
static void relocate(struct shadow *shadow, size_t slot, struct buffer *out) {
	look_t glyph = shadow->slots[slot];
	size_t other = choose_slot(shadow);
	fill(shadow, other, glyph, out);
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
			fill(shadow, slot, SLOT_EMPTY, out);
		}
		return true;
	}
	const struct palette *palette = &shadow->target.palette;
	for (size_t i = 0; i < palette->glyph_count; i++) {
		look_t glyph = look_of_shape(&palette->glyphs[i].shape);
		if (!shadow_code(shadow, glyph)) {
			fill(shadow, choose_slot(shadow), glyph, out);
			return true;
		}
	}
	return false;
}

// An emptied slot counts too: the command that gave its code back may have been lost.
static bool matters(const struct shadow *shadow, size_t slot) {
	look_t glyph = shadow->slots[slot];
	unsigned cell;
	if (glyph == SLOT_EMPTY) {
		return shadow->slots_used & 1U << slot && !is_usable(shadow, slot);
	}
	return glyph != LOOK_UNKNOWN &&
	       (is_wanted(shadow, glyph) || find_showing(shadow, slot, &cell));
}

void slots_restate(struct shadow *shadow, size_t slot, struct buffer *out) {
	if (!(shadow->profile->model->quirks & QUIRK_GLYPHS_IN_RAM)) {
		return;
	}
	if (!matters(shadow, slot)) {
		// It is cheaper to see to it if it is ever needed again.
		shadow->slots[slot] = shadow->slots_used & 1U << slot ? LOOK_UNKNOWN : SLOT_EMPTY;
		return;
	}
	for (size_t earlier = 0; earlier < slot && replaces_all(shadow); earlier++) {
		if (matters(shadow, earlier)) {
			return;
		}
	}
	download(shadow, slot, out);
}
