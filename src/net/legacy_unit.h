// The unit that a legacy till believes it has. A zeroed one is any unit of the till's set.
#pragma once

#include "text/palette.h"

enum legacy_encoding {
	ENCODING_AS_SELECTED, // Text is in the page that the till has selected.
	ENCODING_ONE_PAGE,
	ENCODING_UTF8,
};

struct legacy_unit {
	const char *model; // From a driver's table. NULL is the generic one.
	struct page pages[PAGES_MAX];
	size_t page_count;
	enum legacy_encoding encoding;
	enum codepage page; // For ENCODING_ONE_PAGE.
	bool wraps_late;
};

bool legacy_unit_equal(const struct legacy_unit *a, const struct legacy_unit *b);
// Compares only `pages` and the encoding.
bool legacy_unit_same_pages(const struct legacy_unit *a, const struct legacy_unit *b);
