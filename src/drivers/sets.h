// The command sets, and the encodings that several of them share.
#pragma once

#include "drivers/profile.h"

extern const struct driver driver_aedex, driver_cd5220, driver_dsp800, driver_epson, driver_iee,
	driver_pd3000, driver_utc, driver_utc_enhanced, driver_wincor, driver_ncr, driver_led8;

enum { STX = 0x02, EOT = 0x04, CLR = 0x0c, CR = 0x0d, ESC = 0x1b, GS = 0x1d, US = 0x1f };

// Shorthands for the tables of models. A row leaves out any page whose layout, and any glyph format
// whose packing, no source gives.
// clang-format off
#define PAGE(selector, name) {selector, CODEPAGE_##name}
// clang-format on
#define ACTION(name) (1U << ACTION_##name)
#define ROW_SET (CAN_SCROLL | CAN_SCROLL_ONCE | CAN_SHOW_CLOCK)
#define STORED_GLYPHS (ACTION(STORE_GLYPHS) | ACTION(RESTORE_GLYPHS))
#define STORED_SCREENS (ACTION(STORE_SCREEN) | ACTION(PLAY_SCREENS))
#define PTE105_ACTIONS                                                           \
	(ACTION(SET_BAUD) | ACTION(SET_COMMAND_SET) | ACTION(SET_NATIONAL_SET) | \
	 ACTION(SET_CODE_TABLE))
// The PTE105's manual has no ESC =, and 02, the last byte of that, begins its EEPROM commands.
#define PTE105 .actions = PTE105_ACTIONS, .quirks = QUIRK_CURSOR_DIGITS, .select_display = ""

// A Firich unit empties its input buffer as it resets, and other clones may do the same.
#define CLONE_RESET_MS 200
#define IEE_POWER_ON_MS 1200

// These begin the definition of an encoder. Most encoders use only some of their arguments.
#define SETTING_ENCODER(name) \
	void name(struct buffer *out, const struct profile *profile MAYBE_UNUSED, unsigned value)
#define ACTION_ENCODER(name)                                                      \
	void name(struct buffer *out, const struct profile *profile MAYBE_UNUSED, \
		  const struct action_arguments *arguments MAYBE_UNUSED)

// The printable codes that glyphs may take over. The rarest in prices and product names come first.
#define RARE_CODES "~|^`{}\\_[]<>;\"@=!&*+#%$"

static inline uint8_t cursor_parameter(const struct profile *profile, unsigned visible) {
	return (uint8_t)(profile->model->quirks & QUIRK_CURSOR_DIGITS ? '0' + visible : visible);
}

// The CD5220 and IEE sets borrow these commands from Epson's.
void epson_move_to(struct buffer *out, const struct profile *profile, unsigned row,
		   unsigned column);
void epson_define_glyphs(struct buffer *out, enum glyph_format format, uint8_t code,
			 const struct shape *shapes, size_t count);
void epson_delete_glyph(struct buffer *out, uint8_t code);
setting_encoder epson_select_page, epson_set_brightness, epson_set_reverse, epson_use_glyphs;
action_encoder epson_self_test, epson_store_glyphs, epson_restore_glyphs;

// The PTE105 takes these in either of its sets.
action_encoder pte105_set_baud, pte105_set_command_set, pte105_set_national_set,
	pte105_set_code_table;

// UTC's standard mode borrows these commands from the PD3000 set.
void pd3000_move_to(struct buffer *out, const struct profile *profile, unsigned row,
		    unsigned column);
setting_encoder pd3000_show_cursor;
