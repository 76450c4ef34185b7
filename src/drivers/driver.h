// A driver describes one command set, as byte strings and as functions that fill a buffer and do no
// I/O. A field is left out if the set lacks that command. What differs between the units that
// speak the set is data, in the driver's table of models.
#pragma once

#include "base/clock.h"
#include "drivers/glyph_format.h"
#include "screen/frame.h"

struct model;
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

// Cursor moves that change no cell while the unit is in overwrite mode.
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
	SETTING_PAGE,	    // The number that selects a code page.
	SETTING_BRIGHTNESS, // From 1 to 4.
	SETTING_CURSOR,	    // 1 to show the cursor.
	SETTING_BLINK,	    // The whole glass blinks at this interval in ms; 0 stops it.
	SETTING_REVERSE,    // 1 to reverse the cells that are written next.
	SETTING_CELL_BLINK, // 1 to make the cells blink that are written next.
	SETTING_GLYPHS,	    // 1 to use the downloaded glyphs.
	SETTING_COUNT,
};

// What the `device` command can ask of a unit.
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

// The protocol's name for each action. The list ends with NULL.
extern const char *const action_names[];

enum identity { IDENTITY_TEXT, IDENTITY_CAPACITY, IDENTITY_PRESENCE, IDENTITY_CURSOR };

struct action_arguments {
	unsigned choice;  // A screen, an animation, an identity, or a row of a set-up table.
	unsigned screens; // A bit for each stored screen.
	unsigned interval_ms, pause_ms;
	struct buffer data; // Text in the unit's codes, a macro, or an attention code.
	char from[2];	    // The attention code that the unit has now.
};

typedef void setting_encoder(struct buffer *out, const struct profile *profile, unsigned value);
typedef void action_encoder(struct buffer *out, const struct profile *profile,
			    const struct action_arguments *arguments);

// What a set's bytes may do to a unit that speaks another set, the least harmful first.
enum harm {
	HARM_NONE,	      // They are printable, or sequences that other units skip.
	HARM_CHANGES_MODES,   // Other units take some for commands that their own reset undoes.
	HARM_SELECTS_PRINTER, // They hold 01, after which a PD3000 passes everything to its
			      // printer.
	HARM_COUNT,
};

struct driver {
	const char *name;
	const struct model *models; // The first is `generic`, and a row without a name ends them.
	unsigned max_columns, max_rows;
	bool has_one_size;
	unsigned digits; // Not 0 for a numeric display, which shows one number of that many digits.
	unsigned lamps;	 // How many annunciators a numeric display has.
	bool needs_8_bits;
	// The line settings that its units leave the factory with. 0 means 9600 baud, or no parity.
	unsigned baud;
	char parity;
	bool needs_whole_steps; // A pause inside a command does harm, so each goes out in one
				// write.
	bool hides_plain_text;	// A unit may show nothing for text that comes without commands.
	enum harm harm;
	char attention[2]; // The printable characters that begin each command, if the set has such.

	// Takes a unit in any state to a blank glass without glyphs.
	struct bytes reset;
	// Sets the modes that the planner relies on. It may move the cursor, but not change a cell.
	void (*restate)(struct buffer *out, const struct profile *profile);
	// Undoes whatever would keep the next program from using the unit.
	void (*release)(struct buffer *out, const struct profile *profile);
	setting_encoder *set[SETTING_COUNT];

	// Most sets write one cell at a time, at a cursor. `move_to` may add nothing for a cell
	// that is safer to reach by relative moves.
	void (*move_to)(struct buffer *out, const struct profile *profile, unsigned row,
			unsigned column);
	struct bytes moves[MOVE_COUNT];
	bool wraps;	 // A character in the last column takes the cursor to the next row.
	bool moves_wrap; // The relative moves wrap too, at every edge.
	struct bytes clear, clear_row;	     // `clear` leaves the cursor at home.
	struct bytes with_point, with_comma; // They light a point or comma after the next cell.

	// The other sets write a whole row or the whole screen, and have no `move_to`.
	void (*write_row)(struct buffer *out, const struct profile *profile, unsigned row,
			  const uint8_t *codes);
	void (*write_screen)(struct buffer *out, const struct profile *profile,
			     const uint8_t *codes);

	// For a numeric display: ends a number whose last byte was lost, without showing it.
	struct bytes abandon_number;

	void (*set_mark)(struct buffer *out, unsigned column, bool lit);
	void (*set_all_marks)(struct buffer *out, uint64_t lit); // In place of `set_mark`.

	enum glyph_format glyph_format; // The format of a model that names none.
	const char *glyph_codes; // The codes that glyphs take over, in the order of their slots.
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
	bool deaf_until_stopped; // The unit ignores other commands until `stop_native` arrives.

	struct bytes select_printer, select_display;
	bool selection_is_harmless;	   // A unit without a printer port ignores it.
	struct bytes display_selectors[4]; // Every code that would end a print job early.
	const char *why_no_printer;

	action_encoder *actions[ACTION_COUNT];
};

// The list ends with NULL.
extern const struct driver *const drivers[];

// Takes the name in any letter case. Returns NULL if there is no such driver.
const struct driver *driver_find(const char *name);
// Adds "cd5220, epson, ...".
void driver_list(struct buffer *out);
