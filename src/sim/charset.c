#include "sim/charset.h"

#include <string.h>
#include <uchar.h>

#define FIRST_PAGE_CODE 0x80
#define DELETE 0x7F
#define COMMON_NATIONS 11

// What each national set shows in place of the first row's characters.
static const char32_t *const nations[] = {
	U"#$@[\\]^`{|}~", // USA
	U"#$à°ç§^`éùè¨",  // France
	U"#$§ÄÖÜ^`äöüß",  // Germany
	U"£$@[\\]^`{|}~", // UK
	U"#$@ÆØÅ^`æøå~",  // Denmark I
	U"#¤ÉÄÖÅÜéäöåü",  // Sweden
	U"#$@°\\é^ùàòèì", // Italy
	U"₧$@¡Ñ¿^`¨ñ}~",  // Spain
	U"#$@[¥]^`{|}~",  // Japan
	U"#¤ÉÆØÅÜéæøåü",  // Norway
	U"#$ÉÆØÅÜéæøåü",  // Denmark II
	U"#$@[\\]^`{|}~", // Slavonic
	U"#$@[\\]^`{|}~", // Russia
};

static uint32_t built_in(const struct sim *sim, uint8_t code) {
	if (code >= FIRST_PAGE_CODE) {
		bool on_page = !sim->set->last_page_code || code <= sim->set->last_page_code;
		uint32_t ch = on_page ? codepage_decode(sim->state.page, code) : 0;
		return ch ? ch : UNKNOWN_LOOK;
	}
	for (size_t i = 0; nations[0][i]; i++) {
		if (nations[0][i] == code) {
			return nations[sim->state.nation][i];
		}
	}
	return code == DELETE ? UNKNOWN_LOOK : code;
}

static void draw(const struct sim *sim, struct glass_cell *cell, bool as_glyph) {
	cell->is_glyph = as_glyph;
	cell->ch = as_glyph ? UNKNOWN_LOOK : built_in(sim, cell->code);
	cell->shape = as_glyph ? sim->state.glyphs.shapes[cell->code] : (struct shape){0};
}

struct glass_cell sim_charset_cell(const struct sim *sim, uint8_t code) {
	struct glass_cell cell = {
		.code = MAX(code, FIRST_TEXT_CODE),
		.reverse = sim->state.reverse,
		.blink = sim->state.blink,
	};
	draw(sim, &cell, sim->state.glyphs_on && sim->state.glyphs.defined[cell.code]);
	return cell;
}

// Walks the screen's cells and then the marquees'. NULL past the last.
static struct glass_cell *cell_at(struct glass *glass, size_t index) {
	size_t on_screen = (size_t)glass->rows * glass->columns;
	if (index < on_screen) {
		return &glass->cells[index / glass->columns][index % glass->columns];
	}
	index -= on_screen;
	for (size_t row = 0; row < COUNT_OF(glass->marquees); row++) {
		if (index < glass->marquees[row].length) {
			return &glass->marquees[row].cells[index];
		}
		index -= glass->marquees[row].length;
	}
	return NULL;
}

static struct sim_pages extra_pages(const struct sim *sim) {
	return (struct sim_pages){sim->pages, sim->page_count};
}

static const struct page *find_page(struct sim_pages pages, unsigned selector) {
	for (size_t i = 0; i < pages.count; i++) {
		if (pages.list[i].selector == selector) {
			return &pages.list[i];
		}
	}
	return NULL;
}

void sim_charset_load(const struct sim *sim) {
	struct sim_pages all[] = {extra_pages(sim), sim->model->pages, sim->model->lettered_pages};
	for (size_t i = 0; i < COUNT_OF(all); i++) {
		for (size_t k = 0; k < all[i].count; k++) {
			// A page that the C library lacks shows as codes of unknown look.
			(void)codepage_load(all[i].list[k].codepage);
		}
	}
}

enum codepage sim_charset_first_page(const struct sim *sim) {
	if (sim->eeprom.has_page) {
		return sim->eeprom.page;
	}
	const struct sim_model *model = sim->model;
	const struct page *own = model->lettered_pages.list;
	own = own ? own : model->pages.list;
	const struct page *given = own ? find_page(extra_pages(sim), own->selector) : sim->pages;
	if (given) {
		return given->codepage;
	}
	return own ? own->codepage : CODEPAGE_UNKNOWN;
}

void sim_charset_set_page(struct sim *sim, enum codepage page) {
	sim->state.page = page;
	if (sim->lenient || sim_quirk(sim, QUIRK_KEEPS_CELLS)) {
		return;
	}
	struct glass_cell *cell;
	for (size_t i = 0; (cell = cell_at(&sim->glass, i)); i++) {
		if (cell->code >= FIRST_PAGE_CODE) {
			draw(sim, cell, cell->is_glyph);
		}
	}
}

enum sim_verdict sim_charset_select_page(struct sim *sim, struct sim_pages pages,
					 unsigned selector) {
	const struct page *page = find_page(extra_pages(sim), selector);
	page = page ? page : find_page(pages, selector);
	if (!page) {
		return SIM_UNDEFINED;
	}
	sim_charset_set_page(sim, page->codepage);
	return SIM_COMMAND;
}

enum sim_verdict sim_charset_select_nation(struct sim *sim, unsigned nation) {
	if (nation >= (sim_has(sim, HAS_EASTERN_NATIONS) ? COUNT_OF(nations) : COMMON_NATIONS)) {
		return SIM_UNDEFINED;
	}
	sim->state.nation = nation;
	return SIM_COMMAND;
}

static bool fits(const struct sim *sim, const struct sim_glyphs *glyphs) {
	unsigned slots = sim->glyph_slots ? sim->glyph_slots : sim->model->glyph_slots;
	unsigned used = 0;
	for (size_t code = 0; code < CODE_COUNT; code++) {
		used += glyphs->defined[code];
	}
	return slots == 0 || used <= slots;
}

enum sim_verdict sim_charset_set_glyphs(struct sim *sim, const struct sim_glyphs *glyphs) {
	if (!fits(sim, glyphs)) {
		return SIM_UNDEFINED;
	}
	sim->state.glyphs = *glyphs;

	bool counted[CODE_COUNT] = {0};
	struct glass_cell *cell;
	for (size_t i = 0; (cell = cell_at(&sim->glass, i)); i++) {
		// Where glyphs cannot be switched off, a cell holds no more than its code.
		bool follows = cell->is_glyph || sim->set->glyphs_always_on;
		bool as_glyph = follows && glyphs->defined[cell->code];
		bool same_shape = !as_glyph || memcmp(&cell->shape, &glyphs->shapes[cell->code],
						      sizeof(cell->shape)) == 0;
		if (as_glyph != cell->is_glyph || !same_shape) {
			sim->counters.glyphs_redefined_while_showing += !counted[cell->code];
			counted[cell->code] = true;
			draw(sim, cell, as_glyph);
		}
	}
	return SIM_COMMAND;
}
