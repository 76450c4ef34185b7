// A page whose layout, or a glyph format whose packing, no source gives is left out.
#include "drivers/model.h"

#include <strings.h>

#include "drivers/sets.h"

#define ACTION(name) (1U << ACTION_##name)

#define EPSON (CAN_SELECT_PAGE | CAN_DIM | CAN_SHOW_CURSOR | CAN_BLINK_SCREEN)
#define EPSON_FULL (EPSON | CAN_REVERSE | CAN_SHOW_CLOCK)
#define EPSON_ACTIONS (ACTION(SELF_TEST) | ACTION(DEFINE_MACRO) | ACTION(RUN_MACRO))
#define CD5220 (CAN_SELECT_PAGE | CAN_DIM | CAN_SHOW_CURSOR | CAN_SCROLL)
#define ROW_SET (CAN_SCROLL | CAN_SCROLL_ONCE | CAN_SHOW_CLOCK)
#define PD3000 (CAN_DIM | CAN_SHOW_CURSOR | CAN_SCROLL)
#define STORED_GLYPHS (ACTION(STORE_GLYPHS) | ACTION(RESTORE_GLYPHS))
#define STORED_SCREENS (ACTION(STORE_SCREEN) | ACTION(PLAY_SCREENS))
#define PTE105_SETUP                                                             \
	(ACTION(SET_BAUD) | ACTION(SET_COMMAND_SET) | ACTION(SET_NATIONAL_SET) | \
	 ACTION(SET_CODE_TABLE))

// The Firich unit empties its input buffer as it resets, and a generic one may be of its kind.
#define CLONE_RESET_MS 200
#define IEE_POWER_ON_MS 1200

// clang-format off
#define PAGE(selector, name) {selector, CODEPAGE_##name}
#define EPSON_PAGES PAGE(0, 437), PAGE(1, KATAKANA), PAGE(3, 860), PAGE(4, 863), PAGE(5, 865)
#define CD5220_PAGES PAGE('A', 437), PAGE('J', KATAKANA), PAGE('L', SLAVONIC), PAGE('R', RUSSIA)

#define IEE_NATIVE(model) \
	{&driver_iee, model, \
	 .can = CAN_SELECT_PAGE | CAN_DIM | CAN_SHOW_CURSOR | CAN_BLINK_CELLS | CAN_REVERSE | \
		CAN_PRINT, \
	 .quirks = QUIRK_GLYPHS_IN_RAM, \
	 .actions = ACTION(SELF_TEST) | ACTION(IDENTIFY) | ACTION(SHOW_VERSION) | ACTION(READ_BACK), \
	 .pages = {PAGE(5, 8859_1), PAGE(6, 8859_2)}, \
	 .glyph_slots = 8, .power_on_ms = IEE_POWER_ON_MS}

const struct model models[] = {
	{&driver_cd5220, "generic", .can = CD5220 | CAN_PRINT,
	 .pages = {PAGE('A', 437)},
	 .marquee_max = 20, .reset_ms = CLONE_RESET_MS},
	{&driver_cd5220, "bixolon", .can = CD5220 | CAN_PRINT,
	 .pages = {PAGE('A', 437)},
	 .marquee_max = 20, .reset_ms = CLONE_RESET_MS},
	{&driver_cd5220, "partner", .can = CD5220 | CAN_PRINT, .actions = STORED_GLYPHS,
	 .pages = {CD5220_PAGES},
	 .marquee_max = 39, .reset_ms = CLONE_RESET_MS},
	{&driver_cd5220, "firich", .can = CD5220 | CAN_PRINT, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .actions = STORED_GLYPHS | STORED_SCREENS | ACTION(POWER_ON_MESSAGE),
	 .pages = {CD5220_PAGES},
	 .marquee_max = 20, .reset_ms = CLONE_RESET_MS},
	{&driver_cd5220, "pte105", .can = CD5220, .actions = PTE105_SETUP,
	 .pages = {CD5220_PAGES},
	 .marquee_max = 70, .reset_ms = CLONE_RESET_MS},
	{&driver_cd5220, "ld220", .can = CD5220 | CAN_PRINT, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .pages = {CD5220_PAGES},
	 .marquee_max = 39, .reset_ms = CLONE_RESET_MS},

	{&driver_epson, "generic", .can = EPSON | CAN_PRINT,
	 .pages = {PAGE(0, 437)},
	 .reset_ms = CLONE_RESET_MS},
	{&driver_epson, "dm-d110", .can = EPSON_FULL | CAN_PRINT, .actions = EPSON_ACTIONS,
	 .quirks = QUIRK_MIXES_PAGES | QUIRK_GLYPHS_IN_RAM | QUIRK_CLEAR_ROW_RETURNS,
	 .pages = {EPSON_PAGES, PAGE(19, 858), PAGE(16, 1252), PAGE(17, 866), PAGE(18, 852),
		   PAGE(2, 850)},
	 .glyph_slots = GLYPH_SLOTS_MAX},
	{&driver_epson, "bixolon", .can = EPSON_FULL | CAN_PRINT, .actions = EPSON_ACTIONS,
	 .pages = {EPSON_PAGES, PAGE(19, 858), PAGE(16, 1252), PAGE(17, 866), PAGE(18, 852),
		   PAGE(2, 850), PAGE(14, 1250), PAGE(15, 1251), PAGE(25, 1254), PAGE(26, 1257),
		   PAGE(28, 775), PAGE(29, 737), PAGE(30, 1253), PAGE(31, 857), PAGE(36, 855)}},
	{&driver_epson, "partner", .can = EPSON_FULL | CAN_PRINT, .actions = EPSON_ACTIONS,
	 .pages = {EPSON_PAGES, PAGE(19, 858), PAGE(16, 1252), PAGE(2, 850), PAGE(6, SLAVONIC),
		   PAGE(7, RUSSIA)},
	 .reset_ms = CLONE_RESET_MS},
	{&driver_epson, "firich", .can = EPSON_FULL | CAN_PRINT, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .actions = EPSON_ACTIONS | STORED_GLYPHS,
	 .pages = {EPSON_PAGES, PAGE(2, 858), PAGE(6, RUSSIA), PAGE(7, SLAVONIC)},
	 .reset_ms = CLONE_RESET_MS},
	{&driver_epson, "pte105", .can = EPSON | CAN_MARK, .actions = PTE105_SETUP,
	 .pages = {EPSON_PAGES, PAGE(6, SLAVONIC), PAGE(7, RUSSIA)},
	 .reset_ms = CLONE_RESET_MS},
	{&driver_epson, "ld220", .can = EPSON_FULL | CAN_MARK | CAN_PRINT, .actions = EPSON_ACTIONS,
	 .quirks = QUIRK_GLYPHS_IN_RAM,
	 .pages = {PAGE(0, 437), PAGE(1, 863), PAGE(2, KATAKANA)},
	 .glyph_slots = 6, .glyph_format = GLYPH_FORMAT_LD220,
	 .reset_ms = CLONE_RESET_MS, .macro_interval_ms = 50},
	{&driver_epson, "iee", .can = EPSON_FULL, .actions = EPSON_ACTIONS,
	 .quirks = QUIRK_GLYPHS_IN_RAM | QUIRK_CLEAR_ROW_RETURNS,
	 .glyph_slots = 4, .power_on_ms = IEE_POWER_ON_MS, .macro_pause_ms = 5},

	{&driver_aedex, "generic", .can = ROW_SET, .actions = ACTION(ATTENTION), .marquee_max = 20},
	{&driver_aedex, "partner", .can = ROW_SET, .actions = ACTION(ATTENTION), .marquee_max = 40},
	{&driver_aedex, "firich", .can = ROW_SET, .actions = ACTION(ATTENTION), .marquee_max = 40},
	{&driver_aedex, "emax", .can = ROW_SET, .actions = ACTION(ATTENTION) | ACTION(READ_BACK),
	 .marquee_max = 45, .power_on_ms = IEE_POWER_ON_MS},
	{&driver_aedex, "ldx", .can = ROW_SET, .actions = ACTION(ATTENTION), .marquee_max = 45},

	{&driver_pd3000, "generic", .can = PD3000 | CAN_PRINT, .marquee_max = 45},
	{&driver_pd3000, "iee", .can = PD3000, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .actions = ACTION(READ_BACK),
	 .glyph_slots = 6, .glyph_codes = "\xf8\xf9\xfa\xfb\xfc\xfd",
	 .marquee_max = 45, .power_on_ms = IEE_POWER_ON_MS},
	{&driver_pd3000, "psd220g", .can = CAN_SHOW_CURSOR, .actions = ACTION(READ_BACK),
	 .power_on_ms = IEE_POWER_ON_MS},
	{&driver_pd3000, "ldx",
	 .can = PD3000 | CAN_SELECT_PAGE | CAN_SCROLL_ANYWHERE | CAN_SHOW_CLOCK | CAN_PRINT,
	 .pages = {PAGE(1, 437), PAGE(3, 858), PAGE(2, 850), PAGE(4, 863), PAGE(5, 865), PAGE(6, 852)},
	 .marquee_max = 45},
	{&driver_pd3000, "ibm", .can = PD3000 | CAN_SELECT_PAGE,
	 .quirks = QUIRK_GLYPHS_IN_RAM | QUIRK_IBM_PAGES | QUIRK_CURSOR_RETURNS,
	 .pages = {PAGE(0, 437), PAGE(1, KATAKANA), PAGE(2, 858), PAGE(3, 852), PAGE(4, 855),
		   PAGE(5, 857), PAGE(7, 863), PAGE(9, 865), PAGE(10, 808)},
	 .glyph_slots = 1, .glyph_format = GLYPH_FORMAT_PACKED_MSB, .marquee_max = 45},

	{&driver_dsp800, "generic", .can = CAN_DIM | CAN_PRINT, .reset_ms = CLONE_RESET_MS},
	{&driver_dsp800, "partner", .can = CAN_DIM | CAN_PRINT, .actions = ACTION(SELF_TEST),
	 .reset_ms = CLONE_RESET_MS},
	{&driver_dsp800, "firich", .can = CAN_DIM | CAN_PRINT, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .actions = ACTION(SELF_TEST) | STORED_SCREENS, .reset_ms = CLONE_RESET_MS},
	{&driver_dsp800, "ld220", .can = CAN_DIM | CAN_PRINT, .reset_ms = CLONE_RESET_MS},

	{&driver_utc, "generic", .can = CAN_SHOW_CURSOR},
	{&driver_utc, "partner", .can = CAN_SHOW_CURSOR},
	{&driver_utc, "ld220", .can = CAN_SHOW_CURSOR},

	{&driver_utc_enhanced, "generic", .can = ROW_SET, .marquee_max = 20},
	{&driver_utc_enhanced, "partner", .can = ROW_SET, .marquee_max = 40},
	{&driver_utc_enhanced, "ld220", .can = ROW_SET, .marquee_max = 45},

	// Only IEE's own units speak this set.
	IEE_NATIVE("generic"),
	IEE_NATIVE("iee"),

	{0},
};
// clang-format on

const struct model *model_find(const struct driver *driver, const char *name) {
	for (const struct model *model = models; model->driver; model++) {
		if (model->driver == driver && strcasecmp(model->name, name) == 0) {
			return model;
		}
	}
	return NULL;
}

void model_list(const struct driver *driver, struct buffer *out) {
	for (const struct model *model = models; model->driver; model++) {
		if (model->driver == driver) {
			buffer_add_item(out, model->name);
		}
	}
}
