#include "polesim/glass_draw.h"

#include "text/unicode.h"

#define STYLE_PLAIN "\033[0m"
#define STYLE_FAINT "\033[2m"
#define STYLE_UNDERLINE "\033[4m"
#define STYLE_BLINK "\033[5m"
#define STYLE_REVERSE "\033[7m"
#define GLYPHS_A_LINE 10

static void repeat(struct buffer *out, const char *string, unsigned count) {
	for (unsigned i = 0; i < count; i++) {
		buffer_add_string(out, string);
	}
}

// A point or comma has no cell of its own on the glass, but needs one here.
static unsigned row_width(const struct glass *glass, unsigned row) {
	unsigned width = glass->columns;
	for (unsigned column = 0; column < glass->columns; column++) {
		width +=
			(unsigned)glass->cells[row][column].point + glass->cells[row][column].comma;
	}
	return width;
}

static void draw_styled_row(const struct glass *glass, unsigned row, struct buffer *out) {
	for (unsigned column = 0; column < glass->columns; column++) {
		const struct glass_cell *cell = &glass->cells[row][column];
		repeat(out, STYLE_FAINT, glass->dark);
		repeat(out, STYLE_REVERSE, cell->reverse);
		repeat(out, STYLE_BLINK, cell->blink || glass->blink_ms);
		repeat(out, STYLE_UNDERLINE,
		       glass->cursor_visible && row == glass->cursor_row &&
			       column == glass->cursor_column);
		unicode_add(out, cell->ch);
		repeat(out, ".", cell->point);
		repeat(out, ",", cell->comma);
		buffer_add_string(out, STYLE_PLAIN);
	}
}

static void draw_box(const struct glass *glass, bool styled, struct buffer *out) {
	unsigned width = 0;
	for (unsigned row = 0; row < glass->rows; row++) {
		width = MAX(width, row_width(glass, row));
	}
	buffer_add_string(out, "┌");
	repeat(out, "─", width);
	buffer_add_string(out, "┐\n");
	for (unsigned row = 0; row < glass->rows; row++) {
		buffer_add_string(out, "│");
		size_t start = out->length;
		(styled ? draw_styled_row : glass_add_row)(glass, row, out);
		unicode_keep_order(out, start);
		repeat(out, " ", width - row_width(glass, row));
		buffer_add_string(out, "│\n");
	}
	buffer_add_string(out, "└");
	for (unsigned column = 0; column < width; column++) {
		bool marked = column < glass->columns && (glass->marks >> column & 1);
		buffer_add_string(out, marked ? "▼" : "─");
	}
	buffer_add_string(out, "┘\n");
}

static void draw_settings(const struct glass *glass, struct buffer *out) {
	buffer_add_format(out, "brightness %u", glass->brightness);
	repeat(out, ", dark", glass->dark);
	if (glass->blink_ms) {
		buffer_add_format(out, ", blinking every %u ms", glass->blink_ms);
	}
	if (glass->cursor_visible) {
		buffer_add_format(out, ", cursor at line %u column %u", glass->cursor_row + 1,
				  glass->cursor_column + 1);
	}
	if (glass->clock.running) {
		buffer_add_format(out, ", clock set to %02u:%02u", glass->clock.hour,
				  glass->clock.minute);
	}
	repeat(out, ", printer selected", glass->printer_selected);
	buffer_add_string(out, "\n");
}

void glass_draw_marquee(const struct glass_marquee *marquee, struct buffer *out) {
	for (size_t i = 0; i < marquee->length; i++) {
		unicode_add(out, marquee->cells[i].ch);
	}
}

void glass_draw_dots(const struct shape *shape, unsigned row, struct buffer *out) {
	for (unsigned column = 0; column < SHAPE_WIDTH; column++) {
		buffer_add_string(out, shape_dot(shape, row, column) ? "#" : ".");
	}
}

static void draw_shapes(const struct shape *const *shapes, size_t count, struct buffer *out) {
	for (unsigned row = 0; row < SHAPE_HEIGHT; row++) {
		for (size_t i = 0; i < count; i++) {
			buffer_add_string(out, "  ");
			glass_draw_dots(shapes[i], row, out);
		}
		buffer_add_string(out, "\n");
	}
}

static void draw_glyphs(const struct glass *glass, unsigned row, struct buffer *out) {
	const struct shape *shapes[GLASS_MAX_COLUMNS];
	size_t count = 0;
	for (unsigned column = 0; column < glass->columns; column++) {
		if (glass->cells[row][column].is_glyph) {
			shapes[count++] = &glass->cells[row][column].shape;
		}
	}
	for (size_t first = 0; first < count; first += GLYPHS_A_LINE) {
		buffer_add_format(out, "glyphs on line %u:\n", row + 1);
		draw_shapes(shapes + first, MIN(count - first, GLYPHS_A_LINE), out);
	}
}

void glass_draw(const struct glass *glass, bool styled, struct buffer *out) {
	draw_box(glass, styled, out);
	draw_settings(glass, out);
	for (unsigned row = 0; row < COUNT_OF(glass->marquees); row++) {
		const struct glass_marquee *marquee = &glass->marquees[row];
		if (marquee->running) {
			buffer_add_format(out, "line %u scrolls %s%s: ", row + 1,
					  marquee->rightward ? "right" : "left",
					  marquee->once ? " once" : "");
			glass_draw_marquee(marquee, out);
			buffer_add_string(out, "\n");
		}
	}
	for (unsigned row = 0; row < glass->rows; row++) {
		draw_glyphs(glass, row, out);
	}
}
