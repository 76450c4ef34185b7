#include "text/font.h"

#include <string.h>

#include "base/macros.h"
#include "text/font_art.h"

const struct strip *const font_sheets[] = {
	font_ascii,    font_latin,  font_symbols, font_greek, font_cyrillic,
	font_katakana, font_hebrew, font_arabic,  NULL,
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
	// Hebrew's geresh and gershayim
	{U"\u05F3\u05F4",
	 U"'\""},
	// Arabic forms that are drawn like a plainer one
	{U"\uFE8C\uFE90\uFE92\uFE96\uFE98\uFE9A\uFE9C\uFE9E\uFEA0\uFEA2\uFEA4\uFEA6\uFEA8",
	 U"\uFE8B\uFE8F\uFE91\uFE95\uFE97\uFE99\uFE9B\uFE9D\uFE9F\uFEA1\uFEA3\uFEA5\uFEA7"},
	{U"\uFEB2\uFEB4\uFEB6\uFEB8\uFEBA\uFEBC\uFEBE\uFEC0\uFEC2\uFEC3\uFEC4\uFEC6\uFEC7",
	 U"\uFEB1\uFEB3\uFEB5\uFEB7\uFEB9\uFEBB\uFEBD\uFEBF\uFEC1\uFEC1\uFEC1\uFEC5\uFEC5"},
	{U"\uFEC8\uFED2\uFED4\uFED6\uFED8\uFEDA\uFEDC\uFEDE\uFEE0\uFEE2\uFEE4\uFEE6\uFEE8",
	 U"\uFEC5\uFED1\uFED3\uFED5\uFED7\uFED9\uFEDB\uFEDD\uFEDF\uFEE1\uFEE3\uFEE5\uFEE7"},
	{U"\uFEF4\uFEF6\uFEF8\uFEFA\uFEFC\uFB57\uFB59\uFB7B\uFB7D\uFB8F\uFB90\uFB91\uFB93",
	 U"\uFEF3\uFEF5\uFEF7\uFEF9\uFEFB\uFB56\uFB58\uFB7A\uFB7C\uFB8E\uFEDB\uFEDB\uFB92"},
	{U"\uFB95\uFBFC\uFBFD\uFBFE\uFBFF",
	 U"\uFB94\uFEEF\uFEF0\uFEF3\uFEF3"},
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
