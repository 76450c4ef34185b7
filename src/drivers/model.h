// A model is what differs between units that speak the same command set. Each driver's file has the
// table of its models.
#pragma once

#include "drivers/driver.h"

enum quirk {
	QUIRK_MIXES_PAGES = 1 << 0,	  // Cells keep their look when the page changes.
	QUIRK_GLYPHS_IN_RAM = 1 << 1,	  // Other units may write each glyph to EEPROM.
	QUIRK_CLEAR_ROW_RETURNS = 1 << 2, // Clearing a row takes the cursor to its start.
	QUIRK_IBM_MODE = 1 << 3,	  // Its pages and glyphs work only in IBM's own mode.
	QUIRK_CURSOR_RETURNS = 1 << 4,	  // The cursor turns itself on again after text.
	QUIRK_CURSOR_DIGITS = 1 << 5,	  // The cursor's command takes an ASCII digit.
};

struct model {
	const struct driver *driver;
	const char *name;
	unsigned can;		      // Bits of `enum capability`.
	unsigned quirks;	      // Bits of `enum quirk`.
	unsigned actions;	      // A bit for each `enum action`.
	struct page pages[PAGES_MAX]; // The first CODEPAGE_ASCII ends them.
	unsigned glyph_slots;
	enum glyph_format glyph_format;
	const char *glyph_codes; // NULL means the driver's.
	// What selects the display while no printer shares the line. NULL means the driver's.
	const char *select_display;
	unsigned rows; // 0 means 2.
	unsigned marquee_max;
	unsigned reset_ms;			    // How long it may drop bytes after a reset.
	unsigned power_on_ms;			    // How long it does so after power returns.
	unsigned glyph_ms;			    // How long it does so after a glyph's download.
	unsigned macro_interval_ms, macro_pause_ms; // The time units of US ^; 0 means Epson's.
};

// Counts through the models of all drivers. Returns NULL after the last.
const struct model *model_at(size_t index);
// Takes the name in any letter case. Returns NULL if the set has no such model.
const struct model *model_find(const struct driver *driver, const char *name);
// Adds "generic, dm-d110, ...".
void model_list(const struct driver *driver, struct buffer *out);
