#include "decode/charset.h"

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

uint32_t charset_built_in(const struct decoder *decoder, uint8_t code) {
	if (code >= FIRST_PAGE_CODE) {
		uint8_t last = decoder->set->last_page_code;
		uint32_t ch =
			!last || code <= last ? codepage_decode(decoder->charset.page, code) : 0;
		return ch ? ch : UNKNOWN_LOOK;
	}
	for (size_t i = 0; nations[0][i]; i++) {
		if (nations[0][i] == code) {
			return nations[decoder->charset.nation][i];
		}
	}
	return code == DELETE ? UNKNOWN_LOOK : MAX(code, ' ');
}

struct letter charset_letter(const struct decoder *decoder, uint8_t code) {
	bool is_glyph = decoder->charset.glyphs_on && decoder->charset.glyphs.defined[code];
	return (struct letter){is_glyph ? UNKNOWN_LOOK : charset_built_in(decoder, code), code,
			       is_glyph};
}

void charset_load(struct page_list pages) {
	for (size_t i = 0; i < pages.count; i++) {
		// A page that the C library lacks shows as codes of unknown look.
		(void)codepage_load(pages.list[i].codepage);
	}
}

enum codepage charset_find_page(struct page_list pages, unsigned selector) {
	for (size_t i = 0; i < pages.count; i++) {
		if (pages.list[i].selector == selector) {
			return pages.list[i].codepage;
		}
	}
	return NO_SUCH_PAGE;
}

enum codepage charset_first_page(const struct decoder *decoder) {
	const struct decode_model *model = decoder->model;
	struct page_list given = decoder->options.pages;
	struct page_list own = model->lettered_pages.count ? model->lettered_pages : model->pages;
	if (own.count == 0) {
		return given.count ? given.list[0].codepage : CODEPAGE_UNKNOWN;
	}
	enum codepage replacement = charset_find_page(given, own.list[0].selector);
	return replacement == NO_SUCH_PAGE ? own.list[0].codepage : replacement;
}

bool charset_follow(struct decoder *decoder, const struct operation *op) {
	struct charset *charset = &decoder->charset, *stored = &decoder->stored;
	bool has_all_nations = decoder_has(decoder, HAS_EASTERN_NATIONS);
	switch (op->kind) {
	case OP_PAGE:
		if (op->page == NO_SUCH_PAGE) {
			return false;
		}
		charset->page = op->page;
		stored->page = op->command->stored ? op->page : stored->page;
		return true;
	case OP_NATION:
		if (op->value >= (has_all_nations ? COUNT_OF(nations) : COMMON_NATIONS)) {
			return false;
		}
		charset->nation = op->value;
		stored->nation = op->command->stored ? op->value : stored->nation;
		return true;
	case OP_USE_GLYPHS:
		charset->glyphs_on = op->value <= 1 ? op->value : charset->glyphs_on;
		return op->value <= 1;
	case OP_GLYPHS:
		charset->glyphs = *op->glyphs;
		return true;
	case OP_STORE_GLYPHS:
		stored->glyphs = charset->glyphs;
		return true;
	default:
		return true;
	}
}
