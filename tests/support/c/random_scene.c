#include "support/c/random_scene.h"

#include "support/c/dice.h"

void random_text(struct buffer *out, unsigned most) {
	static const char *const pieces[] = {
		"MILK",	   "TOTAL", "Tea",  "1",      "12,40", "3.99",	  " ",	  " ",
		"      ",  "A",	    "7",    "Käse",   "€",     "£",	  "₹",	  "₴",
		"₺",	   "Łódź",  "őű",   "ĉĝĥĵŝŭ", "Ёжик",  "ｶﾀｶﾅ",	  "γάλα", "~|^`",
		"{}\\_[]", "@<>;",  "!#1",  "!",      "#",     "\x1b@",	  "\x01", "\x1f$",
		"\r\n",	   "\x7f",  "😀",    "½",      "חלב",   "[גבינה]", "حليب", "أهلا وسهلا",
		"ر.س",	   "١٢٫٥",  "우유", "牛奶",   "दूध",
	};
	for (unsigned count = dice_roll(most + 1); count > 0; count--) {
		buffer_add_string(out, DICE_PICK(pieces));
	}
}

static void make_text(struct text *text, unsigned most, unsigned options) {
	struct buffer utf8 = {0};
	random_text(&utf8, most);
	text_init(text, buffer_string(&utf8), utf8.length, options);
	buffer_finish(&utf8);
}

static void make_line(struct line *line, unsigned row, const struct abilities *abilities) {
	static const enum line_kind kinds[] = {LINE_TEXT, LINE_TEXT,   LINE_PAIR, LINE_PAIR,
					       LINE_PAIR, LINE_SCROLL, LINE_CLOCK};
	*line = (struct line){
		.kind = DICE_PICK(kinds), .blink = dice_one_in(12), .reverse = dice_one_in(8)};
	if (line->kind == LINE_CLOCK) {
		text_init(&line->text, "%H:%M:%S", 8, 0);
	} else {
		make_text(&line->text, 8, 0);
	}
	if (line->kind == LINE_PAIR) {
		make_text(&line->right, 3, 0);
	} else if (line->kind == LINE_SCROLL) {
		line->interval_ms = SCROLL_DEFAULT_MS;
		line->rightward = dice_one_in(4);
		line->repeat = dice_one_in(4);
	} else {
		line->align = (enum align)dice_roll(3);
	}
	struct error refusal;
	line->native = (line->kind == LINE_SCROLL || line->kind == LINE_CLOCK) && dice_one_in(2);
	line->native = line->native && line_check(line, row, abilities, &refusal);
}

static void show(struct scene *scene, usec_t now) {
	struct layer layer = {0};
	for (unsigned row = 0; row < scene->abilities->rows; row++) {
		make_line(&layer.lines[row], row, scene->abilities);
	}
	unsigned rows = dice_one_in(2) ? ALL_ROWS : 1U << dice_roll(scene->abilities->rows);
	if (dice_one_in(10)) {
		scene_show_message(scene, &layer, rows, now, now + SECOND);
	} else {
		scene_show(scene, &layer, rows, now);
	}
	layer_finish(&layer);
}

static void define_glyph(struct scene *scene) {
	static const uint32_t characters[] = {0x20ac, 'A', '~', 0x142, 0x1f600};
	struct shape shape;
	for (unsigned row = 0; row < SHAPE_HEIGHT; row++) {
		shape.rows[row] = (uint8_t)dice_roll(1U << SHAPE_WIDTH);
	}
	scene_set_glyph(scene, DICE_PICK(characters), dice_one_in(3) ? NULL : &shape);
}

static void write_text(struct scene *scene, struct moment now) {
	struct text text;
	make_text(&text, 3, TEXT_KEEP_MOVES);
	scene->terminal.mode = (enum edge_mode)dice_roll(3);
	scene->terminal.visible = dice_one_in(4);
	terminal_place(&scene->terminal, dice_roll(scene->abilities->rows),
		       dice_roll(scene->abilities->columns));
	scene_write(scene, &text, now, NULL);
	text_finish(&text);
}

void random_change(struct scene *scene, struct moment now) {
	switch (dice_roll(20)) {
	case 0:
		scene->brightness = dice_roll(BRIGHTNESS_MAX + 1);
		break;
	case 1:
		scene->blink_ms = dice_one_in(4) ? 250 : 0;
		scene->blink_started = now.steady;
		break;
	case 2:
		scene->marks = dice_roll(1U << MIN(scene->abilities->columns, 20));
		break;
	case 3:
		scene_clear(scene, ALL_ROWS, now.steady);
		break;
	case 4:
		define_glyph(scene);
		break;
	case 5:
	case 6:
	case 7:
	case 8:
		write_text(scene, now);
		break;
	default:
		show(scene, now.steady);
	}
}
