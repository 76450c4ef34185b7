#include "text/palette.h"

#include "text/translit.h"

struct survey {
	const struct text *const *texts;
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

static unsigned worth_on_page(const struct repertoire *repertoire, int page, uint32_t ch) {
	if (on_page(repertoire, page, ch)) {
		return unicode_is_currency(ch) ? 3 : 2;
	}
	uint32_t near[TRANSLIT_MAX];
	return translit_near(ch, near) > 0 && on_page(repertoire, page, near[0]);
}

static unsigned score_page(const struct repertoire *repertoire, int page, struct survey survey) {
	unsigned score = 0;
	for (size_t t = 0; t < survey.count; t++) {
		for (size_t i = 0; i < survey.texts[t]->length; i++) {
			uint32_t ch = survey.texts[t]->chars[i];
			score += ch < ASCII_END ? 0 : worth_on_page(repertoire, page, ch);
		}
	}
	return score;
}

static void choose_page(struct palette *palette, struct survey survey) {
	unsigned best = score_page(palette->repertoire, palette->page, survey);
	for (int page = 0; page < (int)palette->repertoire->page_count; page++) {
		unsigned score = score_page(palette->repertoire, page, survey);
		if (score > best) {
			best = score;
			palette->page = page;
		}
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
	}
	needed[OVERFLOW_MARK] |= unicode_is_digit(ch);
}

static uint32_t find_usable_slots(const struct palette *palette, struct survey survey) {
	bool needed[UINT8_MAX + 1] = {false};
	for (size_t t = 0; t < survey.count; t++) {
		for (size_t i = 0; i < survey.texts[t]->length; i++) {
			mark_codes(palette, survey.texts[t]->chars[i], needed);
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
	// Other scripts would use up the slots in mid-word.
	return unicode_is_latin_letter(glyph->ch) ? RANK_LETTER : RANK_NONE;
}

static void take_glyphs(struct palette *palette, const struct glyphs *custom, struct survey survey,
			enum rank rank) {
	size_t room = (size_t)__builtin_popcount(palette->usable_slots);
	for (size_t t = 0; t < survey.count; t++) {
		for (size_t i = 0; i < survey.texts[t]->length && palette->glyph_count < room;
		     i++) {
			struct glyph glyph = {.ch = survey.texts[t]->chars[i]};
			if (rank_glyph(palette, custom, &glyph) == rank &&
			    !palette_glyph(palette, glyph.ch)) {
				palette->glyphs[palette->glyph_count++] = glyph;
			}
		}
	}
}

void palette_choose(struct palette *palette, const struct glyphs *custom,
		    const struct text *const *texts, size_t count) {
	struct survey survey = {texts, count};
	if (palette->page != PAGE_ANY && palette->repertoire->page_count > 1) {
		choose_page(palette, survey);
	}
	palette->glyph_count = 0;
	if (palette->repertoire->glyph_slots > 0) {
		palette->usable_slots = find_usable_slots(palette, survey);
		for (enum rank rank = 0; rank < RANK_NONE; rank++) {
			take_glyphs(palette, custom, survey, rank);
		}
	}
}
