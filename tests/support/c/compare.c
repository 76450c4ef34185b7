#include "support/c/compare.h"

#include <stdio.h>
#include <string.h>

static bool shows_shape(const struct glass_cell *shown, const struct shape *shape) {
	return shown->is_glyph && memcmp(&shown->shape, shape, sizeof(*shape)) == 0;
}

bool cell_is_shown(struct cell cell, const struct palette *palette,
		   const struct glass_cell *shown) {
	const struct glyph *glyph = palette_glyph(palette, cell.ch);
	if (cell.attributes & (CELL_HIDDEN | CELL_CARET)) {
		cell = (struct cell){cell.attributes & CELL_HIDDEN ? ' ' : '_', 0};
		glyph = NULL;
	}
	// Where a glyph cannot be deleted, its code gets our own drawing of the character.
	struct shape own;
	bool figure = glyph		? shows_shape(shown, &glyph->shape)
		      : shown->is_glyph ? font_find(cell.ch, &own) && shows_shape(shown, &own)
					: shown->ch == cell.ch;
	return figure && shown->reverse == !!(cell.attributes & CELL_REVERSE) &&
	       shown->blink == !!(cell.attributes & CELL_BLINK) &&
	       shown->point == !!(cell.attributes & CELL_POINT) &&
	       shown->comma == !!(cell.attributes & CELL_COMMA);
}

static bool marquee_is_shown(const struct marquee *marquee, const struct palette *palette,
			     const struct glass *glass) {
	const struct glass_marquee *shown = &glass->marquees[marquee->row];
	if (glass->marquees[!marquee->row].running || !marquee->on) {
		return !glass->marquees[0].running && !glass->marquees[1].running;
	}
	bool same = shown->running && shown->rightward == marquee->rightward &&
		    shown->once == marquee->once && shown->length == marquee->length;
	for (size_t i = 0; same && i < marquee->length; i++) {
		same = cell_is_shown((struct cell){marquee->chars[i], 0}, palette,
				     &shown->cells[i]);
	}
	return same;
}

static bool clock_is_shown(struct native_clock clock, struct glass_clock shown) {
	unsigned hours = shown.twelve_hour ? 12 : 24;
	return shown.running == clock.on &&
	       (!clock.on ||
		(shown.hour % hours == clock.hour % hours && shown.minute == clock.minute));
}

const char *glass_difference(const struct glass *glass, const struct frame *frame,
			     const struct palette *palette, const struct profile *profile) {
	for (unsigned i = 0; i < frame->columns * frame->rows; i++) {
		if (!cell_is_shown(frame->cells[i], palette,
				   &glass->cells[i / frame->columns][i % frame->columns])) {
			return "a cell";
		}
	}
	if (glass->screen_saver) {
		return "the screen saver";
	}
	int cursor = glass->cursor_visible
			     ? (int)(glass->cursor_row * glass->columns + glass->cursor_column)
			     : CURSOR_HIDDEN;
	bool dims = profile->abilities.can & CAN_DIM && frame->brightness > 0;
	return !marquee_is_shown(&frame->marquee, palette, glass)		 ? "the marquee"
	       : !clock_is_shown(frame->clock, glass->clock)			 ? "the clock"
	       : cursor != frame->cursor					 ? "the cursor"
	       : glass->dark || (dims && glass->brightness != frame->brightness) ? "the brightness"
	       : glass->blink_ms != frame->blink_ms				 ? "the blink"
	       : glass->marks != frame->marks					 ? "the marks"
	       : !glass->display_selected || glass->printer_selected		 ? "the selection"
										 : NULL;
}

void print_difference(const struct glass *glass, const struct frame *frame) {
	struct buffer text = {0};
	for (unsigned row = 0; row < frame->rows; row++) {
		buffer_add_string(&text, "wanted |");
		cells_add_utf8(&frame->cells[row * frame->columns], frame->columns, &text);
		buffer_add_string(&text, "|  shown |");
		glass_add_row(glass, row, &text);
		buffer_add_string(&text, "|\n");
	}
	for (size_t i = 0; i < frame->marquee.length; i++) {
		unicode_add(&text, frame->marquee.chars[i]);
	}
	buffer_add_string(&text, frame->marquee.on ? "| is to scroll; this does: |" : "");
	for (size_t i = 0; frame->marquee.on && i < glass->marquees[frame->marquee.row].length;
	     i++) {
		unicode_add(&text, glass->marquees[frame->marquee.row].cells[i].ch);
	}
	fputs(buffer_string(&text), stderr);
	buffer_finish(&text);
}
