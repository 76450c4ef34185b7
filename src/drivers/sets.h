// The command sets, and the encodings that several of them share.
#pragma once

#include "drivers/profile.h"

extern const struct driver driver_aedex, driver_cd5220, driver_dsp800, driver_epson, driver_iee,
	driver_pd3000, driver_utc, driver_utc_enhanced;

enum { STX = 0x02, EOT = 0x04, CLR = 0x0c, CR = 0x0d, ESC = 0x1b, GS = 0x1d, US = 0x1f };

// The heads of encoders, most of which need only some of their arguments.
#define SETTING_ENCODER(name) \
	void name(struct buffer *out, const struct profile *profile MAYBE_UNUSED, unsigned value)
#define ACTION_ENCODER(name)                                                      \
	void name(struct buffer *out, const struct profile *profile MAYBE_UNUSED, \
		  const struct action_arguments *arguments MAYBE_UNUSED)

// Printable codes, the rarest in prices and product names first.
#define RARE_CODES "~|^`{}\\_[]<>;\"@=!&*+#%$"

// Epson's, which CD5220 and IEE borrow in part.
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

// PD3000's, which UTC's standard mode borrows.
void pd3000_move_to(struct buffer *out, const struct profile *profile, unsigned row,
		    unsigned column);
setting_encoder pd3000_show_cursor;
