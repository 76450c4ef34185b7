// How a command set is described: tables of commands, and the models that speak it. The tables are
// written from the manuals and share no constants with the drivers, so that each checks the other.
#pragma once

#include "base/error.h"
#include "decode/operation.h"

// What only some models of a set have.
enum decode_feature {
	HAS_GLYPHS = 1 << 0,
	HAS_GLYPH_EEPROM = 1 << 1,
	HAS_REVERSE = 1 << 2,
	HAS_PUNCTUATION = 1 << 3,
	HAS_MARKS = 1 << 4,
	HAS_WINDOWS = 1 << 5,
	HAS_MACROS = 1 << 6,
	HAS_CLOCK = 1 << 7,
	HAS_SELF_TEST = 1 << 8,
	HAS_DEMO = 1 << 9,
	HAS_BLINK = 1 << 10,
	HAS_DIMMING = 1 << 11,
	HAS_MARQUEE = 1 << 12,
	HAS_READ_BACK = 1 << 13,
	HAS_PAGES = 1 << 14,
	HAS_EASTERN_NATIONS = 1 << 15, // Slavonic and Russia follow the usual eleven.
	HAS_BUSY_CONTROL = 1 << 16,
	HAS_USER_SETTINGS = 1 << 17,
	HAS_SIBLING_SET = 1 << 18, // It takes both Epson and CD5220 commands.
	HAS_PTE105_EXTRAS = 1 << 19,
	HAS_LDX_EXTRAS = 1 << 20,
	HAS_IBM_EXTRAS = 1 << 21,
	HAS_EMAX_EXTRAS = 1 << 22,
	HAS_ORIGINAL_UTC = 1 << 23,
	// ASCII digits in place of binary numbers.
	HAS_DIGITS_FOR_CURSOR = 1 << 24,
	HAS_DIGITS_FOR_SELECT = 1 << 25,
	HAS_DIGITS_FOR_SWITCHES = 1 << 26,
	HAS_BARE_NUMBERS = 1 << 27, // Some DSP800 manuals print 01 for "1".
	HAS_EVERYTHING = (1 << 28) - 1,
};

// Where a set or a model does a common thing in its own way.
enum decode_quirk {
	QUIRK_CURSOR_STARTS_ON = 1 << 0,
	QUIRK_KEEPS_CELLS = 1 << 1,	   // A page change leaves written cells alone.
	QUIRK_SCROLLS_UP_LATE = 1 << 2,	   // It waits for the character after the last cell.
	QUIRK_SCROLLS_LEFT_EARLY = 1 << 3, // It does so as soon as the row's last cell is written.
	QUIRK_MOVES_STOP_AT_EDGE = 1 << 4, // In horizontal mode, only text scrolls.
	QUIRK_CLEAR_ROW_HOMES = 1 << 5,
	QUIRK_NEVER_DARK = 1 << 6, // The longest blink interval blinks, where others go dark.
	QUIRK_IGNORES_MARKS = 1 << 7,
	QUIRK_ONE_MARK_AT_A_TIME = 1 << 8,
	QUIRK_RESET_ONLY_CLEARS = 1 << 9,
	QUIRK_PRINTS_UNFRAMED = 1 << 10, // With a printer port, all but frames goes there.
	QUIRK_DEMO_MASK_FROM_31 = 1 << 11,
	QUIRK_GLYPHS_ALWAYS_ON = 1 << 12,
	QUIRK_SELECT_SWALLOWS =
		1 << 13, // The byte that spoils a select code cannot begin the next.
	QUIRK_SELECTS_ONE_DEVICE = 1 << 14,
	QUIRK_ATTENTION_RESTARTS_FRAME = 1 << 15,
	QUIRK_SPILLS_REFUSED_TEXT = 1 << 16,  // It lands on the dumb terminal.
	QUIRK_LOST_AFTER_LAST_CELL = 1 << 17, // No manual says where the cursor is then.
	QUIRK_COMMAND_ENDS_MARQUEE = 1 << 18, // The next command clears the top row and goes home.
	QUIRK_COMMAND_ENDS_MOTION = 1 << 19,  // It clears each row that has a marquee or the clock.
	QUIRK_CURSOR_ENDS_CLOCK = 1 << 20,    // The clock goes when the cursor reaches its row.
	QUIRK_CLAMPS_PLACE = 1 << 21,  // A move to a place off the glass goes to the nearest edge.
	QUIRK_STARTS_GERMAN = 1 << 22, // That is its national set at power-on.
	QUIRK_STARTS_ASLEEP = 1 << 23, // At power-on it is dark, and its screen saver is armed.
	QUIRK_RESET_KEEPS_PAGE = 1 << 24, // Only a power cut takes it back to the first page.
	QUIRK_SELECTED_BY_1 = 1 << 25, // It has no printer port, and ESC = 1 enables the display.
};

struct page_list {
	const struct page *list; // The first is the one at power-on.
	size_t count;
};

// A page that the unit has, but whose chart is not known.
#define CODEPAGE_UNKNOWN CODEPAGE_ASCII
#define PAGES(array) \
	{ array, COUNT_OF(array) }

// A member that is zero is as the set has it, or has no limit.
struct decode_model {
	const char *name;
	unsigned features, quirks;
	struct page_list pages;
	struct page_list lettered_pages; // CD5220 names its pages by letter.
	const char *glyph_format;
	unsigned glyph_slots;
	uint8_t last_glyph;
	unsigned line_limit; // For a unit that takes a longer row than it shows.
	unsigned marquee_limit;
	unsigned rows; // 0 means 2.
};

struct decoder;

// Fills in what the row alone cannot say of an operation. False if the parameters are invalid.
typedef bool decode_reader(struct decoder *decoder, struct operation *op);
// How many bytes follow the code, judging by the first `count`. More than `count` asks for more;
// fewer gives the rest back.
typedef size_t decode_measure(const struct decoder *decoder, const uint8_t *args, size_t count);

struct decode_code {
	const char *bytes;
	size_t length;
};

#define CODE(string) \
	{ string, sizeof(string) - 1 }
#define ESC "\x1B"
#define GS "\x1D"
#define US "\x1F"
#define CR 0x0D

struct decode_command {
	struct decode_code code;
	const char *name;
	enum operation_kind kind; // OP_UNKNOWN for one that no model here has.
	// The operation's `variant`. It is its `value` too, unless there is a first argument.
	unsigned value;
	const char *text;	  // The operation's `text`.
	struct decode_code reply; // What the unit answers, besides carrying the command out.
	unsigned args;		  // How many come before the terminator.
	decode_measure *measure;  // Replaces `args`, and counts the terminator too.
	decode_reader *read;
	bool (*exists)(const struct decoder *decoder); // NULL if it always does.
	unsigned needs;				       // A set of decode_feature.
	unsigned digits;     // With this feature, the first argument may be an ASCII digit.
	uint8_t terminator;  // 0 if there is none.
	bool framed;	     // The code follows the attention code.
	bool textual;	     // The arguments read best as text.
	bool stored;	     // It writes the EEPROM.
	bool in_string_mode; // A CD5220 unit obeys it even after ESC Q.
};

struct decode_table {
	const struct decode_command *commands; // Up to a row without a name.
	unsigned needs;
	const char *of_set; // In place of `commands`: the first table of that set.
};

#define SET_MAX_TABLES 4

struct decode_set {
	const char *name;
	// The longest code wins, and then the first row that the model has.
	struct decode_table tables[SET_MAX_TABLES];
	// What the pass-through port watches for among the printer's bytes.
	const struct decode_command *select;
	unsigned quirks;     // Of all its models.
	enum unit_mode mode; // At power-on.
	const char *attention;
	bool only_frames; // Text outside a frame is undefined.
	unsigned digits;  // Not 0 for a numeric display.
	// Whether a control code is a character now. NULL if none ever is.
	bool (*is_character)(const struct decoder *decoder, uint8_t code);
	const char *glyph_format;
	uint8_t last_glyph;
	uint8_t last_page_code;		   // 0 if the pages reach FF.
	const struct decode_model *models; // Up to a row without a name. The first is generic.
};

extern const struct decode_set decode_epson, decode_cd5220, decode_aedex, decode_pd3000,
	decode_dsp800, decode_utc, decode_utc_enhanced, decode_iee, decode_wincor, decode_ncr,
	decode_led8;

// Tables that more than one set uses.
extern const struct decode_command decode_shared_commands[], decode_pte105_commands[],
	decode_linear_commands[];

// These return NULL, with the names that are known in `error`. A NULL model is the generic one.
const struct decode_set *decode_set_find(const char *name, struct error *error);
const struct decode_model *decode_model_find(const struct decode_set *set, const char *name,
					     struct error *error);
