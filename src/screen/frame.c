#include "screen/frame.h"

#include <string.h>

void frame_init(struct frame *frame, unsigned columns, unsigned rows) {
	*frame = (struct frame){
		.columns = columns,
		.rows = rows,
		.brightness = BRIGHTNESS_MAX,
		.cursor = CURSOR_HIDDEN,
	};
	for (unsigned i = 0; i < columns * rows; i++) {
		frame->cells[i] = CELL_BLANK;
	}
}

bool marquee_equal(const struct marquee *a, const struct marquee *b) {
	return a->on == b->on && a->row == b->row && a->rightward == b->rightward &&
	       a->once == b->once && a->started == b->started && a->length == b->length &&
	       memcmp(a->chars, b->chars, a->length * sizeof(a->chars[0])) == 0;
}

bool frame_equal(const struct frame *a, const struct frame *b) {
	return a->columns == b->columns && a->rows == b->rows &&
	       memcmp(a->cells, b->cells, a->columns * a->rows * sizeof(struct cell)) == 0 &&
	       a->brightness == b->brightness && a->blink_ms == b->blink_ms &&
	       a->marks == b->marks && a->cursor == b->cursor &&
	       marquee_equal(&a->marquee, &b->marquee) && a->clock.on == b->clock.on &&
	       a->clock.hour == b->clock.hour && a->clock.minute == b->clock.minute;
}
