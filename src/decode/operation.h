// What a command or a character asks of a display, in the same terms for every set.
#pragma once

#include "text/codepage.h"
#include "text/font.h"

#define FIRST_TEXT_CODE 0x20
#define CODE_COUNT 256
#define UNKNOWN_LOOK 0xFFFD
#define NO_SUCH_PAGE CODEPAGE_COUNT

// Each comment names the members of struct operation that the kind uses.
enum operation_kind {
	OP_UNKNOWN, // The model has no such command.
	OP_INVALID, // It has the command, but not with these parameters.
	OP_PADDING, // No manual defines it, but tills send it and mean nothing by it.
	OP_NOTHING, // It is defined, and has no effect on this kind of unit.
	OP_SETTING, // It changes a setting that is not modelled here.

	// The pass-through port, which works whatever state the display is in.
	OP_PRINT,     // `bytes` go to the printer.
	OP_RESELECT,  // The port found a select code among the printer's bytes, and has obeyed it.
	OP_SELECT,    // `value` is a set of select_flag.
	OP_TAKE_BACK, // The text since the last TEXT_TENTATIVE was a select code after all.

	// These change how later bytes read. decoder_follow carries them out.
	OP_RESET,
	OP_SELF_TEST,	 // A reset that keeps the glyphs, the macro and the time.
	OP_SWITCH_SET,	 // `text` names the set.
	OP_EMULATION,	 // `value` is 0 for Logic Controls and 1 for IBM.
	OP_ATTENTION,	 // `args` begin each frame from now on.
	OP_PAGE,	 // `page`, which the parameter `value` selects. `variant`: it is a letter.
	OP_NATION,	 // `value` is Epson's number of a national set.
	OP_USE_GLYPHS,	 // `value` is 0 or 1.
	OP_GLYPHS,	 // `glyphs` is the new store. `value` shapes came, for codes up to `last`.
	OP_STORE_GLYPHS, // They go to the EEPROM.

	OP_TEXT,     // One of `letters`. `variant` is a set of text_flag.
	OP_ROW,	     // `letters` fill the row `variant`, counted from 0.
	OP_TWO_ROWS, // `letters`
	OP_MARQUEE,  // `letters`. `variant` is a set of marquee_flag.
	OP_CLOCK,    // `hour` and `minute`. `variant` is a set of clock_flag.
	OP_MARK,     // `value` is 0 or 1 for the annunciator of `column`. Column 0 is all of them.
	OP_MARKS, // `value` has a bit for each annunciator. `text` says what they mean, or is NULL.
	OP_NUMBER, // `letters` replace the number on a numeric display.

	OP_MOVE,       // `value` is a unit_move.
	OP_PLAIN_MOVE, // The same, but the mode has no say at an edge.
	OP_PLACE,      // `row` and `column`
	OP_PLACE_CELL, // `value` counts the cells row by row from 0.
	OP_MODE,       // `value` is a unit_mode.
	OP_WINDOW,     // `value` is 0 or 1 for `window`, `area`. `variant`: it only scrolls a row.

	OP_CLEAR,
	OP_CLEAR_ROW,
	OP_CLEAR_CELLS, // From the cell `value` to the cell `last`, counted as for OP_PLACE_CELL.
	OP_BACKSPACE,
	OP_ERASE,	    // The whole glass. The cursor stays.
	OP_ERASE_TO_END,    // Of the row or, with `value`, of the glass.
	OP_DUMB_RETURN,	    // CR on the dumb terminal that an Aedex unit is between frames.
	OP_DUMB_LINE_FEED,  // LF there.
	OP_SHOW_OWN_SCREEN, // One that no manual shows. With `value`, the next command resets.

	OP_CURSOR,	// `value` is 0 or 1.
	OP_REVERSE,	// `value` is 0 or 1, for the cells written from now on.
	OP_BLINK_CELLS, // Likewise.
	OP_BRIGHTNESS,	// `value` is 1 to 4.
	OP_BLINK,	// `value` is in milliseconds, and 0 is steady.
	OP_DARK,
	OP_SCREEN_SAVER, // `value` is 0 or 1.
	OP_HOLD_BUSY,	 // `value` is 0 or 1.

	OP_MACRO, // Begins or ends its recording.
	OP_RUN_MACRO,
	OP_STORE_LAYER, // `value` is a demo screen in the EEPROM, counted from 0.
	OP_SHOW_LAYER,	// Likewise.

	OP_REPLY, // The unit answers with `text`.
	OP_READ_CELL,
	OP_READ_GLASS,
	OP_READ_CURSOR,
	OP_READ_CAPACITY,
};

enum unit_move {
	MOVE_LEFT,
	MOVE_RIGHT,
	MOVE_UP,
	MOVE_DOWN,
	MOVE_HOME,
	MOVE_ROW_START,
	MOVE_ROW_END,
	MOVE_LAST_CELL,
};

// What happens when the cursor passes an edge.
enum unit_mode {
	MODE_OVERWRITE,
	MODE_VERTICAL,
	MODE_HORIZONTAL,
	MODE_BOTTOM_ENTRY,	// Vertical, and a clear leaves the cursor on the last row.
	MODE_BOTTOM_HORIZONTAL, // Only the last row scrolls.
	MODE_STOP_AT_EDGE,
};

enum select_flag { SELECT_PRINTER = 1 << 0, SELECT_DISPLAY = 1 << 1 };
// A tentative character shows at once, but may turn out to begin a select code.
enum text_flag { TEXT_POINT = 1 << 0, TEXT_COMMA = 1 << 1, TEXT_TENTATIVE = 1 << 2 };
enum marquee_flag { MARQUEE_BOTTOM = 1 << 0, MARQUEE_RIGHTWARD = 1 << 1, MARQUEE_ONCE = 1 << 2 };
// A clock that resumes keeps the time that was last set. One with seconds clears the glass first.
enum clock_flag { CLOCK_SECONDS = 1 << 0, CLOCK_TWELVE_HOUR = 1 << 1, CLOCK_RESUMES = 1 << 2 };

// Counted from 0, with both ends included.
struct area {
	unsigned left, top, right, bottom;
};

// A code, and what it shows.
struct letter {
	uint32_t ch; // UNKNOWN_LOOK for a downloaded glyph, or where the page's chart is not known.
	uint8_t code;
	bool is_glyph;
};

struct glyph_store {
	bool defined[CODE_COUNT];
	struct shape shapes[CODE_COUNT];
};

// The pointers are good until the next call on the decoder that gave the operation. Numbers are as
// they came: whoever applies the operation checks them against the size of the glass.
struct operation {
	enum operation_kind kind;
	const struct decode_command *command; // Its row in the set's table.
	const uint8_t *bytes, *args;	      // `args` lack the code and the terminator.
	size_t length, arg_count;
	bool from_macro;

	unsigned value, variant, last;
	unsigned row, column, window; // Counted from 1.
	unsigned hour, minute;
	struct area area;
	struct letter *letters;
	size_t letter_count, longest_part; // A Logic Controls marquee may come in parts.
	enum codepage page;
	const struct glyph_store *glyphs;
	const char *text;
};
