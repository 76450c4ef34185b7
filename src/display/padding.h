// The blank dots that a printer still waits for, because a job was cut inside an image. Without
// them it would take the next receipt for the rest of that image.
#pragma once

#include "drivers/driver.h"
#include "escpos/cut.h"

// A zeroed one owes nothing.
struct padding {
	size_t owed;	     // The bytes that have yet to be sent.
	size_t image_size;   // The size of the whole image.
	size_t select_bytes; // The select codes since the cut, which the printer may count as dots.
};

// Begins the padding for a cut. If only a few bytes are owed, they are added to `out` at once.
void padding_begin(struct padding *padding, struct escpos_cut cut, struct buffer *out);
// Begins the padding for a cut whose bytes may not all have reached the printer.
void padding_begin_after_loss(struct padding *padding, struct escpos_cut cut);
// Owes the whole image again if anything is owed, because what was sent may have been lost.
void padding_start_over(struct padding *padding);
// Whether the display can be selected before the next byte.
bool padding_may_interrupt(const struct padding *padding, const struct driver *driver);
