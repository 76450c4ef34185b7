#include "glass/glass.h"

#include "text/unicode.h"

void glass_add_row(const struct glass *glass, unsigned row, struct buffer *out) {
	for (unsigned column = 0; column < glass->columns; column++) {
		const struct glass_cell *cell = &glass->cells[row][column];
		unicode_add(out, cell->ch);
		buffer_add_string(out, cell->point ? "." : "");
		buffer_add_string(out, cell->comma ? "," : "");
	}
}
