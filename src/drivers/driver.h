// A command set: a table of functions and byte strings that fill a buffer and do no I/O. What is
// left out, the set cannot do. What differs between units of a set is data in the model table.
#pragma once

#include "base/clock.h"
#include "drivers/glyph_format.h"
#include "screen/frame.h"

struct profile;

struct bytes {
	const char *data;
	size_t length;
};

// clang-format off
#define BYTES(literal) {literal, sizeof(literal) - 1}
// clang-format on

static inline void bytes_add(struct buffer *out, struct bytes bytes) {
	buffer_add(out, bytes.data, bytes.length);
}

// Moves that leave the cells alone, in overwrite mode.
enum move {
	MOVE_RIGHT,
	MOVE_LEFT,
	MOVE_DOWN,
	MOVE_UP,
	MOVE_HOME,
	MOVE_ROW_START,
	MOVE_ROW_END,
	MOVE_LAST_CELL,
	MOVE_COUNT,
};

enum setting {
	SETTING_PAGE,	    // the page's selector
	SETTING_BRIGHTNESS, // 1 to 4
	SETTING_CURSOR,	    // 0 or 1
	SETTING_BLINK,	    // of the whole screen, in ms; 0 for none
	SETTING_REVERSE,    // 0 or 1, for the cells written next
	SETTING_CELL_BLINK, // likewise
	SETTING_GLYPHS,	    // 1 to use the downloaded glyphs
	SETTING_COUNT,
};

enum action {
	ACTION_SELF_TEST,
	ACTION_IDENTIFY,
	ACTION_SHOW_VERSION,
	ACTION_READ_BACK,
	ACTION_STORE_SCREEN,
	ACTION_PLAY_SCREENS,
	ACTION_POWER_ON_MESSAGE,
	ACTION_STORE_GLYPHS,
	ACTION_RESTORE_GLYPHS,
	ACTION_DEFINE_MACRO,
	ACTION_RUN_MACRO,
	ACTION_ATTENTION,
	ACTION_SET_BAUD,
	ACTION_SET_COMMAND_SET,
	ACTION_SET_NATIONAL_SET,
	ACTION_SET_CODE_TABLE,
	ACTION_COUNT,
};

enum identity { IDENTITY_TEXT, IDENTITY_CAPACITY, IDENTITY_PRESENCE, IDENTITY_CURSOR };

struct action_arguments {
	unsigned choice;  // a screen, an animation, an identity, or a row of a set-up table
	unsigned screens; // a bit for each stored screen
	unsigned interval_ms, pause_ms;
	struct buffer data; // text in the unit's codes, a macro, or an attention code
	char from[2];	    // the attention code that the unit has now
};

typedef void setting_encoder(struct buffer *out, const struct profile *profile, unsigned value);
typedef void action_encoder(struct buffer *out, const struct profile *profile,
			    const struct action_arguments *arguments);

struct driver {
	const char *name;
	unsigned max_columns, max_rows;
	bool has_one_size;
	bool needs_8_bits;
	char attention[2];

	// From any state to a blank glass without glyphs.
	struct bytes reset;
	// The modes that the planner relies on. They may move the cursor, but not change a cell.
	void (*restate)(struct buffer *out, const struct profile *profile);
	// Undoes whatever would keep the next program from using the unit.
	void (*release)(struct buffer *out, const struct profile *profile);
	setting_encoder *set[SETTING_COUNT];

	// A set writes either cells at a cursor...
	// Writes nothing for a cell that it is better to reach another way.
	void (*move_to)(struct buffer *out, const struct profile *profile, unsigned row,
			unsigned column);
	struct bytes moves[MOVE_COUNT];
	bool wraps;	 // a character in the last column takes the cursor to the next row
	bool moves_wrap; // so do the relative moves, at every edge
	struct bytes clear, clear_row; // `clear` leaves the cursor at home
	struct bytes with_point, with_comma;
	// ...or whole rows.
	void (*write_row)(struct buffer *out, const struct profile *profile, unsigned row,
			  const uint8_t *codes);
	void (*write_screen)(struct buffer *out, const struct profile *profile,
			     const uint8_t *codes);

	void (*set_mark)(struct buffer *out, unsigned column, bool lit);

	enum glyph_format glyph_format; // for a unit whose model does not say
	const char *glyph_codes;
	// Defines `count` glyphs at consecutive codes.
	void (*define_glyphs)(struct buffer *out, enum glyph_format format, uint8_t code,
			      const struct shape *shapes, size_t count);
	void (*delete_glyph)(struct buffer *out, uint8_t code);

	enum native_end native_end;
	void (*start_marquee)(struct buffer *out, const struct profile *profile,
			      const struct marquee *marquee, const uint8_t *codes);
	void (*start_clock)(struct buffer *out, const struct profile *profile, unsigned hour,
			    unsigned minute);
	struct bytes stop_native;
	bool deaf_until_stopped; // if `stop_native` is lost, the unit takes no other command

	struct bytes select_printer, select_display;
	bool selection_is_harmless;	   // also on a unit without a printer port
	struct bytes display_selectors[4]; // what would take the line from the printer
	const char *why_no_printer;

	action_encoder *actions[ACTION_COUNT];
};

// NULL-terminated.
extern const struct driver *const drivers[];

// In any letter case. NULL if there is none.
const struct driver *driver_find(const char *name);
// Adds "cd5220, epson, ...".
void driver_list(struct buffer *out);
