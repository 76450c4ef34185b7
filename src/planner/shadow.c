#include "planner/shadow.h"

#include <string.h>

static bool has_setting(const struct shadow *shadow, enum setting setting) {
	static const unsigned needs[SETTING_COUNT] = {
		[SETTING_PAGE] = CAN_SELECT_PAGE,   [SETTING_BRIGHTNESS] = CAN_DIM,
		[SETTING_CURSOR] = CAN_SHOW_CURSOR, [SETTING_BLINK] = CAN_BLINK_SCREEN,
		[SETTING_REVERSE] = CAN_REVERSE,    [SETTING_CELL_BLINK] = CAN_BLINK_CELLS,
	};
	const struct profile *profile = shadow->profile;
	bool has_glyphs = profile->abilities.repertoire.glyph_slots > 0;
	return profile->driver->set[setting] && (setting != SETTING_GLYPHS || has_glyphs) &&
	       (profile->abilities.can & needs[setting]) == needs[setting];
}

bool shadow_set(struct shadow *shadow, enum setting setting, unsigned value, struct buffer *out) {
	if (shadow->settings[setting] == value || !has_setting(shadow, setting)) {
		return false;
	}
	shadow->profile->driver->set[setting](out, shadow->profile, value);
	shadow->settings[setting] = value;
	return true;
}

static bool needs_page(look_t look) {
	return look != LOOK_UNKNOWN && !(look & LOOK_GLYPH) && look_figure(look) >= ASCII_END;
}

bool shadow_select_page(struct shadow *shadow, size_t page, struct buffer *out) {
	const struct repertoire *repertoire = &shadow->profile->abilities.repertoire;
	if (page != shadow->page && !repertoire->mixes_pages) {
		for (unsigned cell = 0; cell < profile_cells(shadow->profile); cell++) {
			if (needs_page(shadow->looks[cell])) {
				shadow->looks[cell] = LOOK_UNKNOWN;
			}
		}
	}
	shadow->page = page;
	return shadow_set(shadow, SETTING_PAGE, repertoire->pages[page].selector, out);
}

static uint8_t code_on_page(const struct shadow *shadow, size_t page, look_t look) {
	return repertoire_code(&shadow->profile->abilities.repertoire, page,
			       (uint32_t)look_figure(look));
}

uint8_t shadow_code(const struct shadow *shadow, look_t look) {
	const struct repertoire *repertoire = &shadow->profile->abilities.repertoire;
	if (!(look & LOOK_GLYPH)) {
		return needs_page(look) ? code_on_page(shadow, shadow->page, look) : (uint8_t)look;
	}
	for (size_t slot = 0; slot < repertoire->glyph_slots; slot++) {
		if (shadow->slots[slot] == look_figure(look)) {
			return (uint8_t)repertoire->glyph_codes[slot];
		}
	}
	return 0;
}

// Returns how many cells, from `first` on, can be written before another page is needed.
static unsigned cells_on_page(const struct shadow *shadow, size_t page, unsigned first) {
	unsigned count = profile_cells(shadow->profile), length = 0;
	for (; length < count; length++) {
		look_t look = shadow->target.looks[(first + length) % count];
		if (needs_page(look) && !code_on_page(shadow, page, look)) {
			break;
		}
	}
	return length;
}

static size_t best_page_from(const struct shadow *shadow, unsigned cell) {
	size_t best = 0;
	for (size_t page = 1; page < shadow->profile->abilities.repertoire.page_count; page++) {
		if (cells_on_page(shadow, page, cell) > cells_on_page(shadow, best, cell)) {
			best = page;
		}
	}
	return best;
}

void shadow_move(struct shadow *shadow, unsigned cell, struct buffer *out) {
	unsigned columns = shadow->profile->abilities.columns;
	if (shadow->clock.on && shadow->cursor != cell) {
		// The cheapest route might lead through the clock's row, which would end it.
		shadow->profile->driver->move_to(out, shadow->profile, cell / columns,
						 cell % columns);
	} else {
		routes_travel(&shadow->routes, shadow->cursor, cell, out);
	}
	shadow->cursor = cell;
}

void shadow_write(struct shadow *shadow, unsigned cell, look_t look, struct buffer *out) {
	const struct driver *driver = shadow->profile->driver;
	uint32_t attributes = look_attributes(look);
	shadow_move(shadow, cell, out);
	if (needs_page(look) && !shadow_code(shadow, look)) {
		shadow_select_page(shadow, best_page_from(shadow, cell), out);
	}
	shadow_set(shadow, SETTING_REVERSE, (attributes & CELL_REVERSE) != 0, out);
	shadow_set(shadow, SETTING_CELL_BLINK, (attributes & CELL_BLINK) != 0, out);
	if (attributes & (CELL_POINT | CELL_COMMA)) {
		bytes_add(out, attributes & CELL_POINT ? driver->with_point : driver->with_comma);
	}
	BUFFER_ADD(out, shadow_code(shadow, look));

	shadow_fill(shadow, cell, 1, look);
	shadow->cursor = routes_after(&shadow->routes, cell);
	if (shadow->profile->model->quirks & QUIRK_CURSOR_RETURNS) {
		shadow->settings[SETTING_CURSOR] = SETTING_UNKNOWN;
	}
}

void shadow_fill(struct shadow *shadow, unsigned first, unsigned count, look_t look) {
	for (unsigned cell = first; cell < first + count; cell++) {
		shadow->looks[cell] = look;
	}
	memset(&shadow->doubted[first], false, count * sizeof(bool));
}
