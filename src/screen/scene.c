#include "screen/scene.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "screen/wording.h"
#include "text/bidi.h"

void layer_copy(struct layer *copy, const struct layer *layer) {
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		line_copy(&copy->lines[row], &layer->lines[row]);
	}
}

void layer_finish(struct layer *layer) {
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		line_finish(&layer->lines[row]);
	}
}

bool layer_equal(const struct layer *a, const struct layer *b) {
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		if (!line_equal(&a->lines[row], &b->lines[row])) {
			return false;
		}
	}
	return true;
}

void scene_init(struct scene *scene, const struct abilities *abilities) {
	*scene = (struct scene){
		.abilities = abilities,
		.is_idle = true,
		.stale = true,
		.brightness = BRIGHTNESS_MAX,
	};
	palette_init(&scene->palette, &abilities->repertoire);
	scene->palette.may_postpone = true;
}

static void layer_adapt(struct layer *layer, const struct abilities *abilities) {
	struct error ignored;
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		struct line *line = &layer->lines[row];
		if (row >= abilities->rows) {
			line_finish(line);
		}
		line->native = line->native && line_check(line, row, abilities, &ignored);
	}
}

void scene_adapt(struct scene *scene, const struct abilities *before) {
	const struct abilities *abilities = scene->abilities;
	if (abilities->columns != before->columns || abilities->rows != before->rows) {
		scene->terminal = (struct terminal){0};
		scene->marks = 0;
	}
	layer_adapt(&scene->idle, abilities);
	layer_adapt(&scene->main, abilities);
	layer_adapt(&scene->message, abilities);
	for (unsigned row = abilities->rows; row < ROWS_MAX; row++) {
		scene->message_until[row] = 0;
	}
	palette_init(&scene->palette, &abilities->repertoire);
	scene->palette.may_postpone = true;
	scene->stale = true;
}

void scene_freeze(struct scene *scene) {
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		scene->message_until[row] = 0;
		scene->main.lines[row].blink = scene->idle.lines[row].blink = false;
	}
	scene->blink_ms = 0;
	scene->idle_after = 0;
	scene->palette.may_postpone = false;
	scene->stale = true;
}

void scene_finish(struct scene *scene) {
	layer_finish(&scene->idle);
	layer_finish(&scene->main);
	layer_finish(&scene->message);
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		cells_finish(&scene->typeset[row].cells);
	}
	free(scene->glyphs.items);
}

// Tills repeat the whole screen with every update, which must not restart an endless scroll.
static void set_lines(struct scene *scene, struct layer *target, const struct layer *source,
		      unsigned rows, usec_t now) {
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		struct line *line = &target->lines[row];
		if (rows & 1U << row &&
		    (line->repeat > 0 || !line_equal(line, &source->lines[row]))) {
			line_finish(line);
			line_copy(line, &source->lines[row]);
			line->started = now;
			scene->stale = true;
		}
	}
}

static void leave_idle(struct scene *scene, usec_t now) {
	scene->stale |= scene->is_idle;
	scene->is_idle = false;
	scene->last_update = now;
}

void scene_show(struct scene *scene, const struct layer *layer, unsigned rows, usec_t now) {
	if (scene->is_idle) {
		// The lines that the request leaves alone stay as the customer sees them. A numeric
		// display shows no lines, and would take an idle line's number for the sale's
		// amount.
		layer_finish(&scene->main);
		if (!scene->abilities->digits) {
			layer_copy(&scene->main, &scene->idle);
		}
	}
	leave_idle(scene, now);
	set_lines(scene, &scene->main, layer, rows, now);
}

static void set_message_end(struct scene *scene, unsigned rows, usec_t until) {
	for (unsigned row = 0; row < scene->abilities->rows; row++) {
		if (rows & 1U << row) {
			scene->message_until[row] = until;
			scene->stale = true;
			if (!until) {
				line_finish(&scene->message.lines[row]);
			}
		}
	}
}

void scene_show_message(struct scene *scene, const struct layer *layer, unsigned rows, usec_t now,
			usec_t until) {
	set_lines(scene, &scene->message, layer, rows, now);
	set_message_end(scene, rows, until);
	scene->last_update = now;
}

void scene_clear(struct scene *scene, unsigned rows, usec_t now) {
	scene_show(scene, &(struct layer){0}, rows, now);
	set_message_end(scene, rows, 0);
	terminal_place(&scene->terminal, (unsigned)__builtin_ctz(rows), 0);
}

void scene_set_idle(struct scene *scene, const struct layer *layer, usec_t now) {
	set_lines(scene, &scene->idle, layer, ALL_ROWS, now);
}

void scene_go_idle(struct scene *scene, usec_t now) {
	for (unsigned row = 0; row < ROWS_MAX && !scene->is_idle; row++) {
		scene->idle.lines[row].started = now;
	}
	layer_finish(&scene->main);
	terminal_place(&scene->terminal, 0, 0);
	scene->is_idle = true;
	scene->revision = 0;
	scene->stale = true;
}

// The main screen drawn into a grid for the terminal to edit, and a copy to tell what it changed.
struct worksheet {
	struct palette palette;
	struct frame before, grid;
};

static void open_worksheet(struct worksheet *sheet, struct scene *scene, const struct text *extra,
			   struct moment now) {
	unsigned columns = scene->abilities->columns, rows = scene->abilities->rows;
	struct layer chosen = scene->main; // it only borrows the texts
	sheet->palette = scene->palette;
	sheet->palette.may_postpone = false; // these cells are kept in place of their text
	wording_choose(chosen.lines, &sheet->palette, scene->abilities, &scene->glyphs, extra);

	struct typeset_line text = {0};
	frame_init(&sheet->grid, columns, rows);
	for (unsigned row = 0; row < rows; row++) {
		const struct line *line = &chosen.lines[row];
		line_typeset(line, &sheet->palette, now.wall, columns, &text, NULL);
		line_draw(line, &text, now, frame_row(&sheet->grid, row), columns);
	}
	cells_finish(&text.cells);
	sheet->before = sheet->grid;
}

// Turns each changed row back into a line of the main screen, and returns those rows.
static unsigned close_worksheet(struct worksheet *sheet, struct scene *scene) {
	unsigned columns = sheet->grid.columns, changed = 0;
	for (unsigned row = 0; row < sheet->grid.rows; row++) {
		const struct cell *cells = frame_row(&sheet->grid, row);
		if (memcmp(cells, frame_row(&sheet->before, row), columns * sizeof(*cells)) != 0) {
			struct line *line = &scene->main.lines[row];
			struct line plain = {.blink = line->blink,
					     .reverse = line->reverse,
					     .started = line->started};
			cells_to_text(cells, columns, &plain.text);
			text_mark_visual(&plain.text);
			line_finish(line);
			*line = plain;
			scene->stale = true;
			changed |= 1U << row;
		}
	}
	return changed;
}

unsigned scene_write(struct scene *scene, const struct text *text, struct moment now,
		     struct warnings *warnings) {
	struct worksheet sheet;
	struct cells cells = {0};
	leave_idle(scene, now.steady);
	open_worksheet(&sheet, scene, text, now);
	typeset(&cells, &sheet.palette, text, warnings);
	bidi_reorder(&cells, text, &sheet.palette);
	for (size_t i = 0; i < cells.length; i++) {
		// A point may belong to a digit that an earlier request wrote.
		struct cell *previous = terminal_previous(&scene->terminal, &sheet.grid);
		if (!scene->abilities->repertoire.punctuation || !previous ||
		    !cell_take_mark(previous, cells.items[i].ch)) {
			terminal_put(&scene->terminal, &sheet.grid, cells.items[i]);
		}
	}
	cells_finish(&cells);
	return close_worksheet(&sheet, scene);
}

unsigned scene_move_cursor(struct scene *scene, enum cursor_move move, struct moment now) {
	struct worksheet sheet;
	open_worksheet(&sheet, scene, NULL, now);
	terminal_move(&scene->terminal, &sheet.grid, move);
	return close_worksheet(&sheet, scene);
}

void scene_set_glyph(struct scene *scene, uint32_t ch, const struct shape *shape) {
	struct glyphs *glyphs = &scene->glyphs;
	const struct glyph *old = glyphs_find(glyphs, ch);
	if (old) {
		glyphs->count--;
		glyphs->items[old - glyphs->items] = glyphs->items[glyphs->count];
	}
	if (shape) {
		glyphs->items =
			alloc_resize(glyphs->items, glyphs->count + 1, sizeof(struct glyph));
		glyphs->items[glyphs->count++] = (struct glyph){ch, *shape};
	}
	scene->stale = true;
}

usec_t scene_advance(struct scene *scene, usec_t now) {
	usec_t next = NEVER;
	for (unsigned row = 0; row < scene->abilities->rows; row++) {
		usec_t until = scene->message_until[row];
		if (until > now) {
			next = MIN(next, until);
		} else if (until) {
			set_message_end(scene, 1U << row, 0);
		}
	}
	if (scene->idle_after > 0 && !scene->is_idle) {
		usec_t due = scene->last_update + scene->idle_after;
		if (due > now) {
			next = MIN(next, due);
		} else {
			scene_go_idle(scene, now);
		}
	}
	return next;
}

unsigned scene_covered_rows(const struct scene *scene) {
	unsigned rows = 0;
	for (unsigned row = 0; row < scene->abilities->rows; row++) {
		rows |= scene->message_until[row] ? 1U << row : 0;
	}
	return rows;
}

const struct line *scene_visible_line(const struct scene *scene, unsigned row) {
	if (scene->message_until[row]) {
		return &scene->message.lines[row];
	}
	return scene->is_idle ? &scene->idle.lines[row] : &scene->main.lines[row];
}
