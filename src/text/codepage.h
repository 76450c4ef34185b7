// Code pages: what the codes 80 to FF show. Codes 20 to 7E are ASCII on every page.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

enum codepage {
	CODEPAGE_ASCII, // nothing above 7E
	CODEPAGE_437,
	CODEPAGE_737,
	CODEPAGE_775,
	CODEPAGE_808,
	CODEPAGE_850,
	CODEPAGE_852,
	CODEPAGE_855,
	CODEPAGE_857,
	CODEPAGE_858,
	CODEPAGE_860,
	CODEPAGE_862,
	CODEPAGE_863,
	CODEPAGE_864,
	CODEPAGE_865,
	CODEPAGE_866,
	CODEPAGE_1250,
	CODEPAGE_1251,
	CODEPAGE_1252,
	CODEPAGE_1253,
	CODEPAGE_1254,
	CODEPAGE_1255,
	CODEPAGE_1257,
	CODEPAGE_8859_1,
	CODEPAGE_8859_2,
	CODEPAGE_8859_7,
	CODEPAGE_LD200,	   // CP850 with a euro sign at EE
	CODEPAGE_KATAKANA, // half-width katakana at A1 to DF
	CODEPAGE_RUSSIA,   // the clones' page: CP866's letters at 80 to AF and E0 to EF, so no Ё
	CODEPAGE_SLAVONIC, // the clones' page: CP852 less its blank codes
	CODEPAGE_COUNT,
};

// A page of one model, and the parameter that selects it there.
struct page {
	uint8_t selector;
	enum codepage codepage;
};

// "ascii", "cp437", "cp1252", "iso-8859-2", "katakana", "russia", "slavonic".
const char *codepage_name(enum codepage codepage);
// Takes those names in any letter case, and "437", "pc437" or "ibm437" as well.
bool codepage_find(const char *name, enum codepage *codepage);

// Builds the page's table through iconv, which reads files: call it before the event loop runs.
// False if the C library lacks the page. The two calls below load a page that is not loaded yet.
bool codepage_load(enum codepage codepage);
// The code for `ch`, or 0 if the page lacks it.
uint8_t codepage_encode(enum codepage codepage, uint32_t ch);
// The character at `code`, or 0 if there is none.
uint32_t codepage_decode(enum codepage codepage, uint8_t code);
