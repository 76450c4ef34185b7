// The display that a legacy till believes it has. It takes whatever any model of the set takes, has
// none of their limits, and skips what it does not know, because a till cannot be corrected.
#pragma once

#include "net/legacy_unit.h"
#include "protocols/legacy/picture.h"
#include "text/unicode.h"

// All are needed.
struct legacy_terminal_hooks {
	void *context;
	// After each command or character that was carried out. `stated` is a set of picture_part.
	void (*applied)(void *context, unsigned stated);
	void (*skipped)(void *context, const char *name);
	// Bytes for the printer, without the select codes around them.
	void (*printed)(void *context, const uint8_t *bytes, size_t length);
	// What the display sends back to the till.
	void (*replied)(void *context, const uint8_t *bytes, size_t length);
};

struct legacy_terminal;

// `set` is a driver's name. `unit` must outlive the terminal.
struct legacy_terminal *legacy_terminal_create(const char *set, const struct legacy_unit *unit,
					       const struct legacy_terminal_hooks *hooks);
void legacy_terminal_destroy(struct legacy_terminal *terminal);
// As legacy_screen_take_over.
bool legacy_terminal_take_over(struct legacy_terminal *terminal, const struct legacy_terminal *old);

// Puts a text into a blank row, as if the till had written it. One that is too long is left out.
void legacy_terminal_preset_row(struct legacy_terminal *terminal, unsigned row,
				const struct text *text);

// With `is_utf8`, text is UTF-8 whatever the unit's encoding is.
void legacy_terminal_put(struct legacy_terminal *terminal, uint8_t byte, bool is_utf8);
// Forgets half a command, and hands on printer bytes that were held back as a possible select code.
void legacy_terminal_flush(struct legacy_terminal *terminal);

void legacy_terminal_take_picture(const struct legacy_terminal *terminal, struct picture *picture);
// Whether the till has selected the printer.
bool legacy_terminal_is_printing(const struct legacy_terminal *terminal);
// Whether no encoding is set, and the text so far looks like UTF-8.
bool legacy_terminal_suspects_utf8(const struct legacy_terminal *terminal);
// Whether the picture has one number, or else two, on either side of a wrap.
bool legacy_terminal_may_split_number(const struct legacy_terminal *terminal);
