#include "text/palette.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "text/joining.h"

// All the texts on the screen, with Arabic in its joined forms.
struct survey {
	struct text *texts;
	size_t count;
};

void palette_init(struct palette *palette, const struct repertoire *repertoire) {
	*palette = (struct palette){
		.repertoire = repertoire,
		.page = repertoire->mixes_pages ? PAGE_ANY : 0,
	};
}

const struct glyph *glyphs_find(const struct glyphs *glyphs, uint32_t ch) {
	for (size_t i = 0; i < glyphs->count; i++) {
		if (glyphs->items[i].ch == ch) {
			return &glyphs->items[i];
		}
	}
	return NULL;
}

const struct glyph *palette_glyph(const struct palette *palette, uint32_t ch) {
	struct glyphs chosen = {(struct glyph *)palette->glyphs, palette->glyph_count};
	return glyphs_find(&chosen, ch);
}

uint8_t repertoire_code(const struct repertoire *repertoire, size_t page, uint32_t ch) {
	uint8_t code = codepage_encode(repertoire->pages[page].codepage, ch);
	return repertoire->reserved_from && code >= repertoire->reserved_from ? 0 : code;
}

static bool on_page(const struct repertoire *repertoire, int page, uint32_t ch) {
	if (ch < ASCII_END) {
		return true;
	}
	for (size_t i = 0; i < repertoire->page_count; i++) {
		if ((page == PAGE_ANY || page == (int)i) && repertoire_code(repertoire, i, ch)) {
			return true;
		}
	}
	return false;
}

bool palette_shows(const struct palette *palette, uint32_t ch) {
	return on_page(palette->repertoire, palette->page, ch) || palette_glyph(palette, ch);
}

uint32_t palette_find_form(const struct palette *palette, uint32_t ch) {
	while (ch && !palette_shows(palette, ch)) {
		ch = joining_plainer_form(ch);
	}
	return ch;
}

size_t palette_draw(const struct palette *palette, uint32_t ch, uint32_t out[TRANSLIT_MAX]) {
	out[0] = palette_find_form(palette, ch);
	if (out[0] || ch == JOINED_AWAY) {
		return 1;
	}
	size_t length = translit_near(ch, out);
	for (size_t i = 0; i < length; i++) {
		out[i] = palette_find_form(palette, out[i]);
		length = out[i] ? length : 0;
	}
	return length;
}

// What the page can do for `ch`: 0 if nothing, and most for a currency sign.
static unsigned worth_on_page(const struct repertoire *repertoire, int page, uint32_t ch,
			      uint32_t near) {
	if (on_page(repertoire, page, ch)) {
		return unicode_is_currency(ch) ? 3 : 2;
	}
	return near >= ASCII_END && on_page(repertoire, page, near);
}

static void choose_page(struct palette *palette, struct survey survey) {
	const struct repertoire *repertoire = palette->repertoire;
	unsigned scores[PAGES_MAX] = {0};
	for (size_t t = 0; t < survey.count; t++) {
		for (size_t i = 0; i < survey.texts[t].length; i++) {
			uint32_t ch = survey.texts[t].chars[i], near[TRANSLIT_MAX];
			if (ch < ASCII_END) {
				continue;
			}
			if (translit_near(ch, near) == 0) {
				near[0] = joining_plainer_form(ch);
			}
			for (size_t page = 0; page < repertoire->page_count; page++) {
				scores[page] += worth_on_page(repertoire, (int)page, ch, near[0]);
			}
		}
	}
	for (size_t page = 0; page < repertoire->page_count; page++) {
		palette->page = scores[page] > scores[palette->page] ? (int)page : palette->page;
	}
}

// A stand-in needs its codes as much as the text does.
static void mark_codes(const struct palette *palette, uint32_t ch, bool needed[UINT8_MAX + 1]) {
	uint32_t spelling[TRANSLIT_MAX] = {ch};
	size_t length = ch < ASCII_END ? 1 : 0;
	if (!on_page(palette->repertoire, palette->page, ch)) {
		length = translit_ascii(ch, spelling);
	}
	for (size_t i = 0; i < length; i++) {
		needed[spelling[i] & UINT8_MAX] = true;
		// Among right-to-left letters, [ becomes ].
		needed[unicode_mirror(spelling[i]) & UINT8_MAX] = true;
	}
	needed[OVERFLOW_MARK] |= unicode_is_digit(ch);
}

static uint32_t find_usable_slots(const struct palette *palette, struct survey survey) {
	bool needed[UINT8_MAX + 1] = {false};
	for (size_t t = 0; t < survey.count; t++) {
		for (size_t i = 0; i < survey.texts[t].length; i++) {
			mark_codes(palette, survey.texts[t].chars[i], needed);
		}
	}
	uint32_t usable = 0;
	for (size_t slot = 0; slot < palette->repertoire->glyph_slots; slot++) {
		if (!needed[(uint8_t)palette->repertoire->glyph_codes[slot]]) {
			usable |= 1U << slot;
		}
	}
	return usable;
}

enum rank { RANK_CUSTOM_CURRENCY, RANK_CURRENCY, RANK_CUSTOM, RANK_LETTER, RANK_NONE };

static enum rank rank_glyph(const struct palette *palette, const struct glyphs *custom,
			    struct glyph *glyph) {
	const struct glyph *own = glyphs_find(custom, glyph->ch);
	if (own) {
		*glyph = *own;
		return unicode_is_currency(glyph->ch) ? RANK_CUSTOM_CURRENCY : RANK_CUSTOM;
	}
	if (glyph->ch == TEST_GLYPH && font_find('F', &glyph->shape)) {
		return RANK_CUSTOM_CURRENCY;
	}
	if (on_page(palette->repertoire, palette->page, glyph->ch) ||
	    !font_find(glyph->ch, &glyph->shape)) {
		return RANK_NONE;
	}
	if (unicode_is_currency(glyph->ch)) {
		return RANK_CURRENCY;
	}
	// Other scripts would use up the slots in mid-word: see take_alphabet.
	return unicode_is_latin_letter(glyph->ch) ? RANK_LETTER : RANK_NONE;
}

// Returns false if there is no room.
static bool add_glyph(struct palette *palette, const struct glyph *glyph) {
	bool is_new = true;
	for (size_t i = 0; i < palette->glyph_count; i++) {
		is_new &=
			memcmp(&palette->glyphs[i].shape, &glyph->shape, sizeof(glyph->shape)) != 0;
	}
	size_t slots = (size_t)__builtin_popcount(palette->usable_slots);
	if (palette->glyph_count == PALETTE_GLYPHS_MAX || palette->shape_count + is_new > slots) {
		return false;
	}
	palette->glyphs[palette->glyph_count++] = *glyph;
	palette->shape_count += is_new;
	return true;
}

static void take_glyphs(struct palette *palette, const struct glyphs *custom, struct survey survey,
			enum rank rank) {
	for (size_t t = 0; t < survey.count; t++) {
		for (size_t i = 0; i < survey.texts[t].length; i++) {
			struct glyph glyph = {.ch = survey.texts[t].chars[i]};
			if (!palette_glyph(palette, glyph.ch) &&
			    rank_glyph(palette, custom, &glyph) == rank) {
				add_glyph(palette, &glyph);
			}
		}
	}
}

static bool lacks_letter(const struct palette *palette, uint32_t ch) {
	enum script script = ch < ASCII_END ? SCRIPT_NONE : unicode_script(ch);
	if (script != SCRIPT_GREEK && !(unicode_is_right_to_left(ch) && unicode_is_letter(ch))) {
		return false;
	}
	// A page's plainer form is good enough, but another glyph would not join properly.
	uint32_t form = palette_find_form(palette, ch);
	return form != ch && !(form && on_page(palette->repertoire, palette->page, form));
}

// Gives glyphs to all the Greek, Hebrew and Arabic letters of a text, or to none. A name that is
// half romanised is harder to read than one that is wholly so.
static void take_alphabet(struct palette *palette, const struct text *text) {
	size_t glyph_count = palette->glyph_count, shape_count = palette->shape_count;
	for (size_t i = 0; i < text->length; i++) {
		struct glyph glyph = {.ch = text->chars[i]};
		if (lacks_letter(palette, glyph.ch) &&
		    !(font_find(glyph.ch, &glyph.shape) && add_glyph(palette, &glyph))) {
			palette->glyph_count = glyph_count;
			palette->shape_count = shape_count;
			return;
		}
	}
}

static void choose_glyphs(struct palette *palette, const struct glyphs *custom,
			  struct survey survey) {
	palette->usable_slots = find_usable_slots(palette, survey);
	for (enum rank rank = 0; rank < RANK_NONE; rank++) {
		take_glyphs(palette, custom, survey, rank);
	}
	for (size_t t = 0; t < survey.count; t++) {
		take_alphabet(palette, &survey.texts[t]);
	}
}

void palette_choose(struct palette *palette, const struct glyphs *custom,
		    const struct text *const *texts, size_t count) {
	bool has_pages = palette->page != PAGE_ANY && palette->repertoire->page_count > 1;
	bool has_slots = palette->repertoire->glyph_slots > 0;
	palette->glyph_count = palette->shape_count = 0;
	if (!has_pages && !has_slots) {
		return;
	}
	struct survey survey = {alloc_resize(NULL, count, sizeof(struct text)), count};
	for (size_t t = 0; t < count; t++) {
		if (!joining_apply(texts[t], &survey.texts[t])) {
			survey.texts[t] = *texts[t];
		}
	}
	if (has_pages) {
		choose_page(palette, survey);
	}
	if (has_slots) {
		choose_glyphs(palette, custom, survey);
	}
	for (size_t t = 0; t < count; t++) {
		if (survey.texts[t].chars != texts[t]->chars) {
			text_finish(&survey.texts[t]);
		}
	}
	free(survey.texts);
}
