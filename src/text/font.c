#include "text/font.h"

#include <string.h>

#include "base/macros.h"
#include "text/font_art.h"

const struct strip *const font_sheets[] = {
	font_ascii, font_latin, font_symbols, font_greek, font_cyrillic, font_katakana, NULL,
};

// Each of `chars` borrows the glyph of the character at the same place in `drawn`.
static const struct alias {
	const uint32_t *chars;
	const uint32_t *drawn;
} aliases[] = {
	// clang-format off
	{U"АВЕКМНОРСТХЅІЇЈЁаеорсухѕіїјё", // Cyrillic
	 U"ABEKMHOPCTXSIÏJËaeopcyxsiïjë"},
	{U"ГПФк", // Cyrillic, drawn as Greek
	 U"ΓΠΦĸ"},
	{U"ΑΒΕΖΗΙΚΜΝΟΡΤΥΧΪΫκμοόϊ΄", // Greek
	 U"ABEZHIKMNOPTYXÏŸĸµoóï´"},
	{U"Ð‚–—―",
	 U"Đ,-──"},
	// clang-format on
};

static struct shape strip_shape(const struct strip *strip, size_t index) {
	struct shape shape = {0};
	for (size_t row = 0; row < SHAPE_HEIGHT; row++) {
		const char *dots = strip->rows[row] + index * ART_PITCH;
		for (size_t i = 0; i < SHAPE_WIDTH; i++) {
			shape.rows[row] = (uint8_t)(shape.rows[row] << 1 | (dots[i] == '#'));
		}
	}
	return shape;
}

static size_t strip_count(const struct strip *strip) {
	return (strlen(strip->rows[0]) + 1) / ART_PITCH;
}

static bool find_drawn(uint32_t ch, struct shape *shape) {
	for (const struct strip *const *sheet = font_sheets; *sheet; sheet++) {
		for (const struct strip *strip = *sheet; strip->chars; strip++) {
			size_t count = strip_count(strip);
			for (size_t index = 0; index < count; index++) {
				if (strip->chars[index * ART_PITCH] == ch) {
					*shape = strip_shape(strip, index);
					return true;
				}
			}
		}
	}
	return false;
}

bool font_find(uint32_t ch, struct shape *shape) {
	if (find_drawn(ch, shape)) {
		return true;
	}
	for (const struct alias *alias = aliases; alias < aliases + COUNT_OF(aliases); alias++) {
		for (size_t i = 0; alias->chars[i]; i++) {
			if (alias->chars[i] == ch) {
				return find_drawn(alias->drawn[i], shape);
			}
		}
	}
	return false;
}

bool font_at(size_t index, uint32_t *ch, struct shape *shape) {
	for (const struct strip *const *sheet = font_sheets; *sheet; sheet++) {
		for (const struct strip *strip = *sheet; strip->chars; strip++) {
			size_t count = strip_count(strip);
			if (index < count) {
				*ch = strip->chars[index * ART_PITCH];
				*shape = strip_shape(strip, index);
				return true;
			}
			index -= count;
		}
	}
	for (const struct alias *alias = aliases; alias < aliases + COUNT_OF(aliases); alias++) {
		for (size_t i = 0; alias->chars[i]; i++) {
			if (index-- == 0) {
				*ch = alias->chars[i];
				return find_drawn(alias->drawn[i], shape);
			}
		}
	}
	return false;
}
