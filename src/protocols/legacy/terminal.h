// The display that a legacy till believes it has. It takes whatever any model of the set takes, has
// none of their limits, and skips what it does not know, because a till cannot be corrected.
#pragma once

#include "glass/glass.h"

#define LEGACY_COLUMNS 20
#define LEGACY_ROWS 2

// All are needed.
struct legacy_terminal_hooks {
	void *context;
	// After each command or character that was carried out.
	void (*applied)(void *context, bool wrote_text);
	void (*skipped)(void *context, const char *name);
	// Bytes for the printer, without the select codes around them.
	void (*printed)(void *context, const uint8_t *bytes, size_t length);
	// What the display sends back to the till.
	void (*replied)(void *context, const uint8_t *bytes, size_t length);
};

struct legacy_terminal;

// `set` is a driver's name.
struct legacy_terminal *legacy_terminal_create(const char *set,
					       const struct legacy_terminal_hooks *hooks);
void legacy_terminal_destroy(struct legacy_terminal *terminal);

void legacy_terminal_put(struct legacy_terminal *terminal, uint8_t byte);
// Forgets half a command, and hands on printer bytes that were held back as a possible select code.
void legacy_terminal_flush(struct legacy_terminal *terminal);
const struct glass *legacy_terminal_glass(const struct legacy_terminal *terminal);
