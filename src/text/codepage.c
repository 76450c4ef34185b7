#include "text/codepage.h"

#include <endian.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/log.h"

#define FIRST_HIGH 0x80
#define HIGH_CODES 128
#define NO_BREAK_SPACE 0xA0
#define SOFT_HYPHEN 0xAD
#define CP808_EURO 0xFD
#define LD200_EURO 0xEE

struct code_range {
	uint8_t first;
	uint8_t last;
};

struct source {
	const char *name;
	const char *charset;		// iconv's name
	const struct code_range *blank; // codes that the charset has and the page lacks; ends in 0
	uint8_t euro;			// a code that shows € in place of the charset's character
};

static const struct code_range russia_blank[] = {{0xB0, 0xDF}, {0xF0, 0xFF}, {0}};

// From the chart in the Partner Tech manual, which draws many accented capitals as lower case.
static const struct code_range slavonic_blank[] = {
	{0xAA, 0xAA}, {0xB9, 0xBC}, {0xBF, 0xC3}, {0xC8, 0xCC}, {0xCE, 0xCE}, {0xD9, 0xDA}, {0},
};

// Vowel marks, ligatures and direction marks, which have no use in a cell of their own.
static const struct code_range cp864_blank[] = {{0xF0, 0xF1}, {0}};
static const struct code_range cp1255_blank[] = {{0xC0, 0xD6}, {0xFD, 0xFE}, {0}};

// The drachma sign and the iota subscript, which no unit of today needs.
static const struct code_range iso_greek_blank[] = {{0xA5, 0xA5}, {0xAA, 0xAA}, {0}};

static const struct source sources[CODEPAGE_COUNT] = {
	[CODEPAGE_ASCII] = {.name = "ascii"},
	[CODEPAGE_437] = {.name = "cp437", .charset = "CP437"},
	[CODEPAGE_737] = {.name = "cp737", .charset = "CP737"},
	[CODEPAGE_775] = {.name = "cp775", .charset = "CP775"},
	[CODEPAGE_808] = {.name = "cp808", .charset = "CP866", .euro = CP808_EURO},
	[CODEPAGE_850] = {.name = "cp850", .charset = "CP850"},
	[CODEPAGE_852] = {.name = "cp852", .charset = "CP852"},
	[CODEPAGE_855] = {.name = "cp855", .charset = "CP855"},
	[CODEPAGE_857] = {.name = "cp857", .charset = "CP857"},
	[CODEPAGE_858] = {.name = "cp858", .charset = "CP858"},
	[CODEPAGE_860] = {.name = "cp860", .charset = "CP860"},
	[CODEPAGE_862] = {.name = "cp862", .charset = "CP862"},
	[CODEPAGE_863] = {.name = "cp863", .charset = "CP863"},
	[CODEPAGE_864] = {.name = "cp864", .charset = "CP864", .blank = cp864_blank},
	[CODEPAGE_865] = {.name = "cp865", .charset = "CP865"},
	[CODEPAGE_866] = {.name = "cp866", .charset = "CP866"},
	[CODEPAGE_1250] = {.name = "cp1250", .charset = "CP1250"},
	[CODEPAGE_1251] = {.name = "cp1251", .charset = "CP1251"},
	[CODEPAGE_1252] = {.name = "cp1252", .charset = "CP1252"},
	[CODEPAGE_1253] = {.name = "cp1253", .charset = "CP1253"},
	[CODEPAGE_1254] = {.name = "cp1254", .charset = "CP1254"},
	[CODEPAGE_1255] = {.name = "cp1255", .charset = "CP1255", .blank = cp1255_blank},
	[CODEPAGE_1257] = {.name = "cp1257", .charset = "CP1257"},
	[CODEPAGE_8859_1] = {.name = "iso-8859-1", .charset = "ISO-8859-1"},
	[CODEPAGE_8859_2] = {.name = "iso-8859-2", .charset = "ISO-8859-2"},
	[CODEPAGE_8859_7] = {.name = "iso-8859-7",
			     .charset = "ISO-8859-7",
			     .blank = iso_greek_blank},
	[CODEPAGE_LD200] = {.name = "ld200", .charset = "CP850", .euro = LD200_EURO},
	[CODEPAGE_KATAKANA] = {.name = "katakana", .charset = "SHIFT_JIS"},
	[CODEPAGE_RUSSIA] = {.name = "russia", .charset = "CP866", .blank = russia_blank},
	[CODEPAGE_SLAVONIC] = {.name = "slavonic", .charset = "CP852", .blank = slavonic_blank},
};

struct entry {
	uint32_t ch;
	uint8_t code;
};

struct table {
	bool tried;
	bool loaded;
	uint32_t by_code[HIGH_CODES];
	struct entry by_char[HIGH_CODES]; // sorted
	size_t count;
};

const char *codepage_name(enum codepage codepage) {
	return sources[codepage].name;
}

// "cp437", "pc437" and "ibm437" all give "437".
static const char *skip_prefix(const char *name) {
	static const char *const prefixes[] = {"cp", "pc", "ibm"};
	for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
		size_t length = strlen(prefixes[i]);
		if (strncasecmp(name, prefixes[i], length) == 0 && name[length] >= '0' &&
		    name[length] <= '9') {
			return name + length;
		}
	}
	return name;
}

bool codepage_find(const char *name, enum codepage *codepage) {
	for (enum codepage each = 0; each < CODEPAGE_COUNT; each++) {
		if (strcasecmp(skip_prefix(name), skip_prefix(sources[each].name)) == 0) {
			*codepage = each;
			return true;
		}
	}
	return false;
}

static bool is_blank(const struct source *source, uint8_t code) {
	for (const struct code_range *range = source->blank; range && range->first; range++) {
		if (code >= range->first && code <= range->last) {
			return true;
		}
	}
	return false;
}

// 0 unless the code, taken alone, is a character that lights dots.
static uint32_t convert(iconv_t converter, uint8_t code) {
	uint32_t ch = 0;
	char *in = (char *)&code;
	char *out = (char *)&ch;
	size_t in_left = sizeof(code);
	size_t out_left = sizeof(ch);
	// CP1255's converter holds a letter back in case a vowel follows. The second call gets it
	// out.
	if (iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1 ||
	    iconv(converter, NULL, NULL, &out, &out_left) == (size_t)-1) {
		return 0;
	}
	ch = le32toh(ch);
	return ch > NO_BREAK_SPACE && ch != SOFT_HYPHEN ? ch : 0;
}

static int compare_entries(const void *a, const void *b) {
	uint32_t left = ((const struct entry *)a)->ch;
	uint32_t right = ((const struct entry *)b)->ch;
	return (left > right) - (left < right);
}

static bool table_fill(struct table *table, const struct source *source) {
	iconv_t converter = iconv_open("UTF-32LE", source->charset);
	if ((intptr_t)converter == -1) {
		log_warning(
			NULL,
			"the C library's iconv module for %s is not installed, so characters of "
			"code page %s cannot be shown",
			source->charset, source->name);
		return false;
	}
	for (size_t i = 0; i < HIGH_CODES; i++) {
		uint8_t code = (uint8_t)(FIRST_HIGH + i);
		uint32_t ch = code == source->euro ? U'€' : convert(converter, code);
		if (ch != 0 && !is_blank(source, code)) {
			table->by_code[i] = ch;
			table->by_char[table->count++] = (struct entry){.ch = ch, .code = code};
		}
	}
	iconv_close(converter);
	qsort(table->by_char, table->count, sizeof(struct entry), compare_entries);
	return true;
}

// A page that the C library lacks has an empty table.
static const struct table *table_of(enum codepage codepage) {
	static struct table cache[CODEPAGE_COUNT];
	struct table *table = &cache[codepage];
	if (!table->tried) {
		table->tried = true;
		table->loaded = !sources[codepage].charset || table_fill(table, &sources[codepage]);
	}
	return table;
}

bool codepage_load(enum codepage codepage) {
	return table_of(codepage)->loaded;
}

uint8_t codepage_encode(enum codepage codepage, uint32_t ch) {
	if (ch < FIRST_HIGH) {
		return ch >= ' ' && ch <= '~' ? (uint8_t)ch : 0;
	}
	const struct table *table = table_of(codepage);
	const struct entry key = {.ch = ch};
	const struct entry *entry =
		bsearch(&key, table->by_char, table->count, sizeof(key), compare_entries);
	return entry ? entry->code : 0;
}

uint32_t codepage_decode(enum codepage codepage, uint8_t code) {
	if (code < FIRST_HIGH) {
		return code >= ' ' && code <= '~' ? code : 0;
	}
	return table_of(codepage)->by_code[code - FIRST_HIGH];
}
