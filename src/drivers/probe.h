// What `polectl identify` sends to a unit whose command set is unknown. A probe holds no glyph, no
// printer selection, and nothing that any manual says is stored in a unit's EEPROM.
#pragma once

#include "drivers/driver.h"

#define PROBE_COLUMNS 20
#define PROBE_ROWS 2

struct probe_screen {
	char rows[PROBE_ROWS][PROBE_COLUMNS + 1];
};

// Counts through the drivers, the least harmful first. Returns NULL after the last.
const struct driver *probe_driver_at(size_t index);

// Adds a label such as "9600 8N1", repeated to fill the glass, with no command at all.
void probe_add_plain_label(struct buffer *out, const char *label);
// Adds the label once for each set whose units may show no plain text, in that set's commands.
void probe_add_wrapped_label(struct buffer *out, const char *label);

// Returns what the glass shows after the driver's pattern, if the unit speaks its set.
struct probe_screen probe_pattern(const struct driver *driver);
// Adds the commands that draw the pattern. Send the driver's reset first.
void probe_add_pattern(struct buffer *out, const struct driver *driver);
