// How a command set is described: tables of commands, and the models that speak it.
#pragma once

#include "sim/sim.h"

// What only some models of a set have.
enum sim_feature {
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
	HAS_EASTERN_NATIONS = 1 << 15, // Slavonic and Russia, after the eleven of every unit
	HAS_BUSY_CONTROL = 1 << 16,
	HAS_USER_SETTINGS = 1 << 17,
	HAS_SIBLING_SET = 1 << 18, // Epson and CD5220 commands in one mode
	HAS_PTE105_EXTRAS = 1 << 19,
	HAS_LDX_EXTRAS = 1 << 20,
	HAS_IBM_EXTRAS = 1 << 21,
	HAS_EMAX_EXTRAS = 1 << 22,
	HAS_ORIGINAL_UTC = 1 << 23,
	// ASCII digits in place of binary numbers.
	HAS_DIGITS_FOR_CURSOR = 1 << 24,
	HAS_DIGITS_FOR_SELECT = 1 << 25,
	HAS_DIGITS_FOR_SWITCHES = 1 << 26,
	HAS_LENIENCE = 1 << 27, // no real unit
	HAS_EVERYTHING = (1 << 28) - 1,
};

// Where a model does the same command differently.
enum sim_quirk {
	QUIRK_CURSOR_STARTS_ON = 1 << 0,
	QUIRK_KEEPS_CELLS = 1 << 1,	   // a page change leaves written cells alone
	QUIRK_SCROLLS_UP_LATE = 1 << 2,	   // at the character after the last cell
	QUIRK_SCROLLS_LEFT_EARLY = 1 << 3, // as soon as the row's last cell is written
	QUIRK_MOVES_STOP_AT_EDGE = 1 << 4, // in horizontal mode
	QUIRK_CAN_HOMES = 1 << 5,
	QUIRK_NEVER_DARK = 1 << 6, // the longest blink interval is just that
	QUIRK_IGNORES_MARKS = 1 << 7,
	QUIRK_ONE_MARK_AT_A_TIME = 1 << 8,
	QUIRK_US_ONLY_CLEARS = 1 << 9,
	QUIRK_PRINTS_UNFRAMED = 1 << 10, // with a printer port, all but frames goes there
	QUIRK_DEMO_MASK_FROM_31 = 1 << 11,
};

enum sim_mode {
	MODE_OVERWRITE,
	MODE_VERTICAL,
	MODE_HORIZONTAL,
	MODE_BOTTOM_ENTRY,	// vertical, and a clear leaves the cursor on the last row
	MODE_BOTTOM_HORIZONTAL, // only the last row scrolls
	MODE_STOP_AT_EDGE,
};

struct sim_pages {
	const struct page *list; // the first is the one at power-on
	size_t count;
};

// A page that the unit has, but whose chart is not known.
#define CODEPAGE_UNKNOWN CODEPAGE_ASCII
#define PAGES(array) \
	{ array, COUNT_OF(array) }

struct sim_model {
	const char *name;
	unsigned features, quirks;
	struct sim_pages pages;
	struct sim_pages lettered_pages; // CD5220 names pages by letter
	const char *glyph_format;	 // NULL: the set's
	unsigned glyph_slots;		 // 0: not stated, so one for each code
	uint8_t last_glyph;		 // 0: the set's
	unsigned line_limit;		 // 0: the width
	unsigned marquee_limit;
};

// One command as it arrived.
struct sim_call {
	const uint8_t *args; // without the code and the terminator
	size_t count;
	unsigned value; // from the command's row
};

// Changes nothing if it returns SIM_UNDEFINED, unless the unit is known to.
typedef enum sim_verdict sim_handler(struct sim *sim, const struct sim_call *call);
// How many bytes follow the code, judging by the first `count`. More than `count` asks for more;
// fewer gives the rest back.
typedef size_t sim_measure(const struct sim *sim, const uint8_t *args, size_t count);

struct sim_code {
	const char *bytes;
	size_t length;
};

#define CODE(string) \
	{ string, sizeof(string) - 1 }
#define ESC "\x1B"
#define GS "\x1D"
#define US "\x1F"
#define CR 0x0D

struct sim_command {
	struct sim_code code;
	const char *name;
	sim_handler *run;		       // NULL: known by name, but no model here has it
	unsigned value;			       // for a handler that serves several rows
	unsigned args;			       // how many, before the terminator
	sim_measure *measure;		       // in place of `args`; counts the terminator too
	bool (*exists)(const struct sim *sim); // NULL: always
	unsigned needs;			       // a set of sim_feature
	uint8_t terminator;		       // 0: none
	bool framed;			       // the code follows the attention code
	bool textual;			       // the arguments read best as text
	bool in_string_mode;
};

// The arguments are text up to a CR.
#define TEXT_TO_CR .measure = sim_measure_to_cr, .terminator = CR, .textual = true
sim_measure sim_measure_to_cr;

struct sim_table {
	const struct sim_command *commands; // up to a row without a name
	unsigned needs;
};

#define SET_MAX_TABLES 5

struct sim_set {
	const char *name;
	// The longest code wins; then the first row that the model has.
	struct sim_table tables[SET_MAX_TABLES];
	sim_handler *text; // NULL: text is undefined
	// What the unit watches for among the printer's bytes.
	const struct sim_command *select;
	bool select_swallows; // the byte that spoils a select code cannot begin the next
	// Around each defined command or character. Either may be NULL.
	void (*before)(struct sim *sim);
	void (*after)(struct sim *sim);

	enum sim_mode mode; // at power-on
	const char *attention;
	const char *glyph_format;
	uint8_t last_glyph;
	uint8_t last_page_code; // 0: pages reach FF
	bool glyphs_always_on;

	const struct sim_model *models; // up to a row without a name; the first is generic
	const struct sim_model *lenient;
};

extern const struct sim_set sim_epson, sim_cd5220, sim_aedex, sim_pd3000, sim_dsp800, sim_utc,
	sim_utc_enhanced, sim_iee;

// Tables that more than one set uses.
extern const struct sim_command sim_epson_commands[], sim_cd5220_commands[], sim_shared_commands[],
	sim_pte105_commands[], sim_linear_commands[], sim_foreign_commands[];

// These return NULL, with the names that are known in `error`. A NULL model is the generic one.
const struct sim_set *sim_set_find(const char *name, struct error *error);
const struct sim_model *sim_model_find(const struct sim_set *set, const char *name,
				       struct error *error);
