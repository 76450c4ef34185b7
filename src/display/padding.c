#include "display/padding.h"

#include "display/job.h"

// This much padding goes out with the cut itself.
#define AT_ONCE 16

static void owe(struct padding *padding, size_t owed, size_t image_size) {
	*padding = (struct padding){
		.owed = owed <= JOB_BYTES_MAX ? owed : 0, // No real image is longer.
		.image_size = MIN(image_size, JOB_BYTES_MAX),
	};
}

void padding_begin(struct padding *padding, struct escpos_cut cut, struct buffer *out) {
	owe(padding, cut.owed, cut.size);
	for (; padding->owed > 0 && padding->owed <= AT_ONCE; padding->owed--) {
		BUFFER_ADD(out, 0);
	}
}

// Too much does no harm, because the printer ignores the NULs that it does not need.
void padding_begin_after_loss(struct padding *padding, struct escpos_cut cut) {
	owe(padding, cut.size, cut.size);
}

void padding_start_over(struct padding *padding) {
	padding->owed = padding->owed > 0 ? padding->image_size : 0;
}

// A display may pass its select code on. If the image ends inside one, the rest of it is printed.
bool padding_may_interrupt(const struct padding *padding, const struct driver *driver) {
	size_t codes = driver->select_display.length + driver->select_printer.length;
	size_t owed = padding->owed, passed_on = padding->select_bytes;
	return owed > codes && (owed < passed_on || owed > passed_on + codes);
}
