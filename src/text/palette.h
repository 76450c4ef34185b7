// The characters that one screen can use. A model has several code pages and a few glyph slots,
// and most show one page at a time, so the choice is made for all the text on the screen together.
#pragma once

#include "text/codepage.h"
#include "text/font.h"
#include "text/translit.h"
#include "text/unicode.h"

#define PAGES_MAX 24
#define GLYPH_SLOTS_MAX 23
// Characters with the same shape share a slot, as many joined forms of Arabic do.
#define PALETTE_GLYPHS_MAX (2 * GLYPH_SLOTS_MAX)
#define PAGE_ANY (-1)
// It fills a line whose number does not fit.
#define OVERFLOW_MARK '#'
// An F that is always drawn as a glyph. It shows at a glance whether glyphs come out upright.
#define TEST_GLYPH 0x1d5a5

// All the characters that a model can show.
struct repertoire {
	struct page pages[PAGES_MAX];
	size_t page_count;
	uint8_t reserved_from; // if not 0, the codes from this one on are kept for glyphs
	bool mixes_pages;      // cells keep their look when the page changes
	bool punctuation;      // a point or comma can be lit between two cells
	size_t glyph_slots;
	const char *glyph_codes; // the code that each slot takes over
};

struct glyph {
	uint32_t ch;
	struct shape shape;
};

struct glyphs {
	struct glyph *items;
	size_t count;
};

struct palette {
	const struct repertoire *repertoire;
	int page; // an index into the repertoire's pages, or PAGE_ANY where they mix
	struct glyph glyphs[PALETTE_GLYPHS_MAX];
	size_t glyph_count;
	size_t shape_count;    // the slots that those take
	bool may_postpone;     // a word may stay blank for now if romanising it would have to wait
	uint32_t usable_slots; // a bit for each slot whose own character is not on the screen
};

// The code for `ch` on one of the pages, or 0.
uint8_t repertoire_code(const struct repertoire *repertoire, size_t page, uint32_t ch);

// `repertoire` must outlive the palette.
void palette_init(struct palette *palette, const struct repertoire *repertoire);
// Keeps the page unless another shows more of the texts. Slots go to `custom` glyphs, then to
// currency signs, then to Latin letters in the order of the texts. What is left goes to each text
// whose Greek, Hebrew and Arabic letters all find room.
void palette_choose(struct palette *palette, const struct glyphs *custom,
		    const struct text *const *texts, size_t count);

bool palette_shows(const struct palette *palette, uint32_t ch);
// `ch` if the palette shows it, or else a plainer joined form of it that it shows, or 0.
uint32_t palette_find_form(const struct palette *palette, uint32_t ch);
// The same, or else a near stand-in in the same script. Returns how many characters it wrote, or 0.
size_t palette_draw(const struct palette *palette, uint32_t ch, uint32_t out[TRANSLIT_MAX]);
// NULL unless `ch` is drawn as a glyph.
const struct glyph *palette_glyph(const struct palette *palette, uint32_t ch);

const struct glyph *glyphs_find(const struct glyphs *glyphs, uint32_t ch);
