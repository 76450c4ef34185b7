#include "screen/render.h"

#include "screen/local_time.h"
#include "screen/numeric.h"
#include "screen/wording.h"

#define LINE_BLINK (500 * MILLISECOND)
// How soon to try again for a word that is postponed.
#define RETRY (2 * MILLISECOND)

// The index of the second character of an attention code, or `count`.
static size_t find_attention(const struct abilities *abilities, const struct cell *cells,
			     size_t count) {
	for (size_t i = 1; i < count && abilities->attention[0]; i++) {
		if (cells[i - 1].ch == (uint8_t)abilities->attention[0] &&
		    cells[i].ch == (uint8_t)abilities->attention[1]) {
			return i;
		}
	}
	return count;
}

static bool break_attention(const struct abilities *abilities, struct cell *cells, size_t count) {
	bool broken = false;
	for (size_t at; (at = find_attention(abilities, cells, count)) < count; broken = true) {
		cells[at].ch = ' ';
	}
	return broken;
}

static void add_attribute(struct cell *cells, size_t count, uint32_t attribute) {
	for (size_t i = 0; i < count; i++) {
		cells[i].attributes |= attribute;
	}
}

// A blink begins lit. Lowers `*next` to the time of the blink's next change, if that is sooner.
static bool blink_is_dark(usec_t started, usec_t interval, usec_t now, usec_t *next) {
	usec_t phase = (now - started) / interval;
	*next = MIN(*next, started + (phase + 1) * interval);
	return phase % 2;
}

static bool start_native_scroll(const struct scene *scene, unsigned row, struct frame *frame) {
	const struct line *line = scene_visible_line(scene, row);
	const struct cells *text = &scene->typeset[row].cells;
	bool rightward = line_moves_right(line, &scene->typeset[row]);
	if (frame->marquee.on || (rightward && !(scene->abilities->can & CAN_SCROLL_ANYWHERE)) ||
	    text->length == 0 || text->length > scene->abilities->marquee_max) {
		return false;
	}
	frame->marquee = (struct marquee){
		.on = true,
		.row = row,
		.rightward = rightward,
		.once = line->repeat == 1,
		.started = line->repeat == 1 ? line->started : 0,
		.length = text->length,
	};
	for (size_t i = 0; i < text->length; i++) {
		frame->marquee.chars[i] = text->items[i].ch;
	}
	return true;
}

static bool start_native_clock(const struct scene *scene, usec_t wall, struct frame *frame) {
	enum native_end end = scene->abilities->native_end;
	struct cell corner = frame_row(frame, 0)[frame->columns - 1];
	// Writing the top line's last cell would take the cursor into the clock's row.
	bool corner_lit = corner.ch != ' ' || corner.attributes & CELL_REVERSE;
	if ((end == NATIVE_ENDS_ON_ANY_BYTE && frame->marquee.on) ||
	    (end == NATIVE_ENDS_ON_CURSOR && corner_lit)) {
		return false;
	}
	struct tm local = local_time(wall);
	frame->clock = (struct native_clock){true, (unsigned)local.tm_hour, (unsigned)local.tm_min};
	return true;
}

// Lets the unit run a native line. Returns false if something else on the glass rules that out, and
// then poled draws the line itself.
static bool hand_over_to_unit(const struct scene *scene, unsigned row, usec_t wall,
			      struct frame *frame) {
	const struct line *line = scene_visible_line(scene, row);
	const struct abilities *abilities = scene->abilities;
	bool daemon_blinks =
		line->blink || (scene->blink_ms && !(abilities->can & CAN_BLINK_SCREEN));
	bool cursor_in_way = scene->terminal.visible && abilities->can & CAN_SHOW_CURSOR;
	if (!line->native || daemon_blinks || cursor_in_way || scene->brightness == 0) {
		return false;
	}
	if (line->kind == LINE_SCROLL) {
		return abilities->can & CAN_SCROLL && start_native_scroll(scene, row, frame);
	}
	return abilities->can & CAN_SHOW_CLOCK && start_native_clock(scene, wall, frame);
}

static void typeset_row(struct scene *scene, unsigned row, const struct line *line, usec_t wall) {
	struct typeset_line *text = &scene->typeset[row];
	line_typeset(line, &scene->palette, wall, scene->abilities->columns, text, NULL);
	break_attention(scene->abilities, text->cells.items, text->cells.length);
}

static void typeset_scene(struct scene *scene, usec_t wall) {
	struct line lines[ROWS_MAX];
	for (unsigned row = 0; row < scene->abilities->rows; row++) {
		lines[row] = *scene_visible_line(scene, row);
	}
	wording_choose(lines, &scene->palette, scene->abilities, &scene->glyphs, NULL);
	for (unsigned row = 0; row < scene->abilities->rows; row++) {
		typeset_row(scene, row, &lines[row], wall);
	}
}

static usec_t render_row(struct scene *scene, unsigned row, struct moment now,
			 struct frame *frame) {
	const struct line *line = scene_visible_line(scene, row);
	const struct abilities *abilities = scene->abilities;
	const struct typeset_line *text = &scene->typeset[row];
	struct cell *cells = frame_row(frame, row);
	if (line->kind == LINE_CLOCK) {
		typeset_row(scene, row, line, now.wall);
	}
	if (hand_over_to_unit(scene, row, now.wall, frame)) {
		struct moment start = {line->kind == LINE_SCROLL ? line->started : now.steady,
				       now.wall};
		usec_t next = line_draw(line, text, start, cells, frame->columns);
		add_attribute(cells, frame->columns, CELL_HIDDEN);
		return line->kind == LINE_CLOCK ? next : NEVER;
	}

	usec_t next = line_draw(line, text, now, cells, frame->columns);
	if (line->reverse && abilities->can & CAN_REVERSE) {
		add_attribute(cells, frame->columns, CELL_REVERSE);
	}
	if (line->blink && abilities->can & CAN_BLINK_CELLS) {
		add_attribute(cells, frame->columns, CELL_BLINK);
	} else if (line->blink && blink_is_dark(line->started, LINE_BLINK, now.steady, &next)) {
		add_attribute(cells, frame->columns, CELL_HIDDEN);
	}
	return next;
}

static void render_cursor(const struct scene *scene, usec_t now, struct frame *frame,
			  usec_t *next) {
	unsigned at = scene->terminal.row * frame->columns + scene->terminal.column;
	if (scene->abilities->can & CAN_SHOW_CURSOR) {
		frame->cursor = (int)at;
	} else if (!blink_is_dark(scene->last_update, LINE_BLINK, now, next)) {
		frame->cells[at].attributes |= CELL_CARET;
	}
}

usec_t render_frame(struct scene *scene, struct moment now, struct frame *frame) {
	const struct abilities *abilities = scene->abilities;
	unsigned count = abilities->columns * abilities->rows;
	frame_init(frame, abilities->columns, abilities->rows);
	if (scene->stale) {
		typeset_scene(scene, now.wall);
	}
	usec_t next = NEVER;
	scene->stale = false;
	for (unsigned row = 0; row < frame->rows; row++) {
		usec_t change = render_row(scene, row, now, frame);
		if (scene->typeset[row].cells.is_provisional) {
			scene->stale = true;
			change = MIN(change, now.steady + RETRY);
		}
		next = MIN(next, change);
	}
	// Both rows may go out in one command, so an attention code can form where they meet.
	break_attention(abilities, frame->cells, count);
	if (abilities->digits) {
		numeric_reduce(scene, frame);
	}

	frame->brightness = scene->brightness;
	if (scene->brightness == 0) {
		add_attribute(frame->cells, count, CELL_HIDDEN);
		return next;
	}
	frame->marks = scene->marks & abilities_all_marks(abilities);
	// The cursor belongs to the main screen, and must not hide a digit of a timed message
	// or of a numeric display.
	if (scene->terminal.visible && !scene->message_until[scene->terminal.row] &&
	    !abilities->digits) {
		render_cursor(scene, now.steady, frame, &next);
	}
	if (abilities->can & CAN_BLINK_SCREEN) {
		frame->blink_ms = scene->blink_ms;
	} else if (scene->blink_ms &&
		   blink_is_dark(scene->blink_started, scene->blink_ms * MILLISECOND, now.steady,
				 &next)) {
		add_attribute(frame->cells, count, CELL_HIDDEN);
	}
	return next;
}

static void review_line(const struct scene *scene, const struct line *line,
			const struct palette *palette, usec_t wall, struct warnings *warnings) {
	const struct abilities *abilities = scene->abilities;
	struct typeset_line text = {0};
	line_typeset(line, palette, wall, abilities->columns, &text, warnings);
	if (break_attention(abilities, text.cells.items, text.cells.length)) {
		warnings_add(warnings, "%.2s would start a command, so its %c is shown as a space",
			     abilities->attention, abilities->attention[1]);
	}
	if (line->reverse && !(abilities->can & CAN_REVERSE)) {
		warnings_add(warnings, "model %s cannot show reverse text", abilities->name);
	}
	cells_finish(&text.cells);
}

static void review_native(struct scene *scene, unsigned row, struct moment now,
			  struct warnings *warnings) {
	struct frame frame;
	render_frame(scene, now, &frame);
	bool is_native = scene_visible_line(scene, row)->kind == LINE_CLOCK
				 ? frame.clock.on
				 : frame.marquee.on && frame.marquee.row == row;
	if (!is_native) {
		warnings_add(warnings, "line %u is not native while the screen is as it is",
			     row + 1);
	}
}

void render_review(struct scene *scene, const struct layer *layer, unsigned rows, struct moment now,
		   struct warnings *warnings) {
	if (scene->abilities->digits) {
		return; // It shows no text, so nothing is cut or replaced.
	}
	struct line lines[ROWS_MAX];
	unsigned count = scene->abilities->rows;
	for (unsigned row = 0; row < count; row++) {
		lines[row] = rows & 1U << row ? layer->lines[row] : *scene_visible_line(scene, row);
	}
	struct palette palette = scene->palette;
	wording_choose(lines, &palette, scene->abilities, &scene->glyphs, NULL);
	for (unsigned row = 0; row < count; row++) {
		bool is_reviewed = rows & 1U << row;
		if (is_reviewed) {
			review_line(scene, &lines[row], &palette, now.wall, warnings);
		}
		if (lines[row].native &&
		    (!is_reviewed || &layer->lines[row] == scene_visible_line(scene, row))) {
			review_native(scene, row, now, warnings);
		}
	}
}
