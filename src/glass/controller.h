// Carries out operations on a glass. These are the mechanics that the strict unit in sim/ and
// legacy input's tolerant terminal have in common. It refuses only what cannot be done at all; what
// to forbid or to forgive beyond that is its owner's business.
#pragma once

#include "decode/readers.h"
#include "glass/glass.h"

#define WINDOW_COUNT 4
#define MACRO_MAX 80

struct window {
	bool defined;
	bool horizontal_only; // CD5220's kind, which only bounds the scrolling of one row.
	struct area area;
};

struct macro {
	bool recording;
	size_t length;
	uint8_t bytes[MACRO_MAX];
};

// What a reset forgets, beside the glass and the decoder's settings.
struct controller_state {
	enum unit_mode mode;
	bool at_edge; // The row's last cell is written, and the cursor has not moved on.
	struct window windows[WINDOW_COUNT];
	bool reverse, blink; // For the cells written from now on.
	struct macro macro;
	bool dumb_terminal, self_testing;
};

// Holds no allocation.
struct controller {
	struct decoder decoder;
	struct glass glass;
	struct controller_state state;
	// The cursor stays on any full row until more text comes. The owner may set this.
	bool wraps_late;
	// What OP_TAKE_BACK goes back to.
	struct glass before_tentative;
	bool was_at_edge;
	uint8_t layers[DEMO_LAYERS][GLASS_MAX_ROWS][GLASS_MAX_COLUMNS];
	uint64_t glyphs_redefined_while_showing;

	// What the latest operation sends back to the host.
	uint8_t reply[GLASS_MAX_ROWS * GLASS_MAX_COLUMNS];
	size_t reply_length;
};

enum controller_result { CONTROLLER_DONE, CONTROLLER_IGNORED, CONTROLLER_REFUSED };

// With 0 rows it has as many as its model. Fails as decoder_init does, or for a size that is too
// large.
bool controller_init(struct controller *controller, const struct decoder_options *options,
		     unsigned columns, unsigned rows, struct error *error);
// As after a power cut: only the EEPROM stays.
void controller_power_cycle(struct controller *controller);

// Ends the marquee, clock or self-test that this set ends at any command. Call it for each command
// or character that the model has, whether or not that is then applied.
void controller_interrupt(struct controller *controller);
// An operation that is refused changes nothing.
enum controller_result controller_apply(struct controller *controller, const struct operation *op);
