// The model table: what differs between units that speak the same command set.
#pragma once

#include "drivers/driver.h"

enum quirk {
	QUIRK_MIXES_PAGES = 1 << 0,	  // written cells keep their look when the page changes
	QUIRK_GLYPHS_IN_RAM = 1 << 1,	  // others may write each download to EEPROM
	QUIRK_CLEAR_ROW_RETURNS = 1 << 2, // on others, where it leaves the cursor is in doubt
	QUIRK_IBM_PAGES = 1 << 3,
	QUIRK_CURSOR_RETURNS = 1 << 4, // the cursor turns itself on again after text
};

struct model {
	const struct driver *driver;
	const char *name;
	unsigned can;		      // a set of capability
	unsigned quirks;	      // a set of quirk
	unsigned actions;	      // a bit for each action
	struct page pages[PAGES_MAX]; // up to the first that is CODEPAGE_ASCII
	unsigned glyph_slots;
	enum glyph_format glyph_format;
	const char *glyph_codes; // if not the set's
	unsigned marquee_max;
	unsigned reset_ms;			    // how long it may drop bytes after a reset
	unsigned power_on_ms;			    // likewise after power returns
	unsigned macro_interval_ms, macro_pause_ms; // the units of US ^, if not Epson's
};

// Up to the first without a driver.
extern const struct model models[];

// In any letter case. NULL if the set has no such model.
const struct model *model_find(const struct driver *driver, const char *name);
// Adds "generic, dm-d110, ...".
void model_list(const struct driver *driver, struct buffer *out);
