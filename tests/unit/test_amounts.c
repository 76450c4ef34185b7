// A customer never reads a false amount: random lines on every model, at every width.
//
// The test knows the numbers of a line because it made them, and reads the glass with a reader of
// its own. It uses nothing of text/number.h.
#include <stdio.h>
#include <string.h>

#include "drivers/profile.h"
#include "screen/render.h"
#include "support/c/dice.h"
#include "support/c/money.h"
#include "support/c/unit.h"

#define NUMBERS_MAX 24
// What a Hebrew or Arabic letter is copied down as.
#define RIGHT_TO_LEFT 'Q'

// A number as a customer would copy it down: "-1 234,50".
struct reading {
	char text[2 * COLUMNS_MAX + 2];
	bool may_be_negative; // a loose dash stands to its right, on a row that is read from the
			      // right
};

struct readings {
	struct reading items[NUMBERS_MAX];
	size_t count;
};

struct sale {
	struct buffer left, right;
	struct readings sent;
	size_t last_width; // of the last amount's digits and sign
	unsigned decimals;
};

static void note(struct sale *sale, bool negative, const char *digits) {
	struct reading *reading = &sale->sent.items[sale->sent.count++];
	snprintf(reading->text, sizeof(reading->text), "%s%s", negative ? "-" : "", digits);
}

static void add_spaces(struct buffer *out, unsigned count) {
	buffer_add_format(out, "%*s", (int)count, "");
}

static void add_name(struct sale *sale) {
	// clang-format off
	static const char *const words[] = {
		"Tea", "Organic bananas", "Coca-Cola", "T-shirt", "Weißwürste", "Crème brûlée", "Łosoś",
		"Щедрая жвачка", "Γάλα φρέσκο", "ぎゅうにゅう", "牛乳パン", "牛奶", "우유", "นมสด", "दूध",
		"რძე", "կաթ", "Phở bò", "חלב", "גבינה לבנה", "حليب طازج", "خبز", "شیر",
	};
	// clang-format on
	static const char *const sizes[][2] = {
		{"1500ml", "1500"}, {"0.455kg", "0.455"}, {"x2", "2"},	  {"3,5%", "3,5"},
		{"B12", "12"},	    {"6-pack", "6"},	  {"No. 7", "7"}, {"@ 12.99/kg", "12.99"},
	};
	for (unsigned count = 1 + dice_roll(3); count > 0; count--) {
		buffer_add_string(&sale->left, DICE_PICK(words));
		if (dice_one_in(3)) {
			const char *const *size = DICE_PICK(sizes);
			buffer_add_format(&sale->left, " %s", size[0]);
			note(sale, false, size[1]);
		}
		add_spaces(&sale->left, count == 1 ? 0 : 1 + dice_one_in(5));
	}
}

static char plain_separator(const char *separator) {
	if (strcmp(separator, "\u066B") == 0) {
		return '.';
	}
	if (strcmp(separator, "\u066C") == 0) {
		return ',';
	}
	if (separator[1]) {
		return ' '; // one of the no-break spaces
	}
	return separator[0];
}

static void add_amount(struct sale *sale, struct buffer *out, const struct money_format *format,
		       enum money_form form) {
	const char *pattern = format->patterns[form];
	size_t prefix = strcspn(pattern, "#");
	struct buffer plain = {0};
	buffer_add(out, pattern, prefix);
	unsigned count = 1 + dice_roll(7) + format->decimals;
	for (unsigned left = count; left > 0; left--) {
		unsigned digit = dice_roll(10), units = left - 1 - format->decimals;
		unicode_add(out, format->zero + digit);
		BUFFER_ADD(&plain, (uint8_t)('0' + digit));
		const char *separator = units == 0 ? format->point : format->group;
		if (left > format->decimals && units % 3 == 0 && separator[0]) {
			buffer_add_string(out, separator);
			BUFFER_ADD(&plain, (uint8_t)plain_separator(separator));
		}
	}
	buffer_add_string(out, pattern + prefix + 1);
	note(sale, form != MONEY_POSITIVE, buffer_string(&plain));
	sale->last_width = plain.length + (strchr(pattern, '(') ? 2 : form != MONEY_POSITIVE);
	buffer_finish(&plain);
}

static void make_sale(struct sale *sale, bool as_pair) {
	const struct money_format *format = &money_formats[dice_roll(money_format_count)];
	*sale = (struct sale){.decimals = format->decimals};
	add_spaces(&sale->left, dice_one_in(6) ? dice_roll(5) : 0);
	add_name(sale);
	if (dice_one_in(3)) {
		buffer_add_string(&sale->left, " qty 2 x ");
		note(sale, false, "2");
		add_amount(sale, &sale->left, format, MONEY_POSITIVE);
	}
	struct buffer *out = as_pair ? &sale->right : &sale->left;
	// After a number, a till that leaves one space has itself sent two numbers as one.
	bool after_number = sale->sent.count > 0;
	add_spaces(out, as_pair ? dice_roll(2) : 1 + after_number + dice_roll(2) * dice_roll(12));
	add_amount(sale, out, format, (enum money_form)dice_roll(MONEY_FORMS));
	buffer_add_string(out, dice_one_in(8) ? " A" : dice_one_in(8) ? "*" : "");
	add_spaces(out, dice_one_in(6) ? dice_roll(4) : 0);
}

static bool is_hebrew_or_arabic(uint32_t ch) {
	return (ch >= 0x05D0 && ch <= 0x06FF) || (ch >= 0xFB50 && ch <= 0xFEFC);
}

// One byte a character: digits of any script as ASCII, any minus as -, and all else that is not
// ASCII as a letter.
static void transcribe(const struct cell *cells, unsigned columns, struct buffer *row) {
	static const uint32_t zeros[] = {0x0660, 0x06F0};
	for (unsigned i = 0; i < columns; i++) {
		uint32_t ch = cells[i].ch == U'▲' || cells[i].ch == U'△' ? '-' : cells[i].ch;
		for (size_t j = 0; j < COUNT_OF(zeros); j++) {
			ch = ch - zeros[j] < 10 ? '0' + ch - zeros[j] : ch;
		}
		BUFFER_ADD(row, ch < 0x80		  ? (uint8_t)ch
				: is_hebrew_or_arabic(ch) ? RIGHT_TO_LEFT
							  : 'z');
		buffer_add_string(row, cells[i].attributes & CELL_POINT	  ? "."
				       : cells[i].attributes & CELL_COMMA ? ","
									  : "");
	}
	// The one currency of two words becomes one word.
	for (const char *at; (at = strstr(buffer_string(row), "F CFA"));) {
		row->data[at + 1 - buffer_string(row)] = '_';
	}
}

static size_t count_digits(const char *at) {
	return strspn(at, "0123456789");
}

// `row` begins with blanks, so that this can look back.
static bool has_minus_before(const char *at) {
	at -= 1 + (at[-1] == ' ');
	if (*at == '-' || *at == '(') {
		return true;
	}
	// A currency may stand between. The hyphen of Coca-Cola does not begin a word.
	while (!strchr(" -(0123456789", *at)) {
		at--;
	}
	return *at == '(' || (*at == '-' && strchr(" *", at[-1])) || (*at == ' ' && at[-1] == '-');
}

static bool has_minus_after(const char *at) {
	at += at[0] == ' ' && at[1] != '-';
	at += strcspn(at, " -0123456789");
	return at[0] == '-' && strchr(" *", at[1]);
}

static void read_numbers(const char *row, struct readings *readings) {
	for (const char *at = row; (at = strpbrk(at, "0123456789"));) {
		const char *start = at;
		at += count_digits(at);
		while (*at == ' ' ? count_digits(at + 1) == 3
				  : *at && strchr(".,'", *at) && count_digits(at + 1) > 0) {
			at += 1 + count_digits(at + 1);
		}
		struct reading *reading = &readings->items[readings->count++];
		snprintf(reading->text, sizeof(reading->text), "%s%.*s",
			 has_minus_before(start) || has_minus_after(at) ? "-" : "",
			 (int)(at - start), start);
		reading->may_be_negative = strchr(row, RIGHT_TO_LEFT) && strncmp(at, " -", 2) == 0;
	}
}

static bool agree(const struct reading *a, const struct reading *b) {
	return strcmp(a->text, b->text) == 0 ||
	       (a->may_be_negative && b->text[0] == '-' && strcmp(a->text, b->text + 1) == 0);
}

static bool holds(const struct readings *readings, const struct reading *wanted) {
	for (size_t i = 0; i < readings->count; i++) {
		if (agree(&readings->items[i], wanted) || agree(wanted, &readings->items[i])) {
			return true;
		}
	}
	return false;
}

static const char *find_fault(const struct sale *sale, const char *row, unsigned columns) {
	struct readings shown = {0};
	read_numbers(row, &shown);
	for (size_t i = 0; i < shown.count; i++) {
		if (!holds(&sale->sent, &shown.items[i])) {
			return "a number that was not sent";
		}
	}
	bool overflows = sale->last_width > columns && strspn(row + 3, "#") == columns;
	return overflows || holds(&shown, &sale->sent.items[sale->sent.count - 1])
		       ? NULL
		       : "no last amount";
}

static void make_line(struct line *line, struct sale *sale) {
	line->kind = dice_one_in(2) ? LINE_PAIR : LINE_TEXT;
	make_sale(sale, line->kind == LINE_PAIR);
	text_init(&line->text, buffer_string(&sale->left), sale->left.length, 0);
	text_init(&line->right, buffer_string(&sale->right), sale->right.length, 0);
}

static void check_screen(const struct abilities *abilities) {
	struct sale sales[2];
	struct layer layer = {0};
	for (size_t row = 0; row < COUNT_OF(sales); row++) {
		make_line(&layer.lines[row], &sales[row]);
	}
	struct scene scene;
	struct frame frame;
	scene_init(&scene, abilities);
	scene_show(&scene, &layer, ALL_ROWS, 0);
	render_frame(&scene, (struct moment){0}, &frame);
	for (unsigned row = 0; row < COUNT_OF(sales); row++) {
		struct sale *sale = &sales[row];
		struct buffer glass = {0};
		add_spaces(&glass, 3);
		transcribe(frame_row(&frame, row), frame.columns, &glass);
		const char *fault = find_fault(sale, buffer_string(&glass), frame.columns);
		if (fault) {
			fail_msg("%s on %s: sent |%s|%s|, shown |%s|", fault, abilities->name,
				 buffer_string(&sale->left), buffer_string(&sale->right),
				 buffer_string(&glass) + 3);
		}
		buffer_finish(&glass);
		buffer_finish(&sale->left);
		buffer_finish(&sale->right);
	}
	scene_finish(&scene);
	layer_finish(&layer);
}

TEST(every_number_on_the_glass_was_sent_and_the_last_amount_is_there) {
	const struct model *model;
	for (size_t i = 0; (model = model_at(i)); i++) {
		struct profile profile;
		struct error error;
		profile_init(&profile, model);
		profile.abilities.rows = 2;
		if (profile.abilities.digits) {
			continue;
		}
		for (unsigned round = env_number("POLED_ROUNDS", 4); round > 0; round--) {
			for (unsigned columns = 8; columns <= COLUMNS_MAX; columns++) {
				profile.abilities.columns = columns;
				check_screen(&profile.abilities);
			}
			if (round == 2) {
				profile_set_punctuation(&profile, &error);
			}
		}
	}
}

// Returns whether `shown` is the amount in digits, a minus and a decimal point, or else dashes.
static bool is_plain_amount(const char *shown, const char *amount, unsigned decimals, size_t most) {
	char plain[sizeof(struct reading)] = "";
	size_t length = 0;
	for (const char *at = amount; *at; at++) {
		if (!strchr(".,' ", *at) || (decimals > 0 && strlen(at) == decimals + 1)) {
			plain[length++] = (char)(strchr(".,", *at) ? '.' : *at);
		}
	}
	if (length - (decimals > 0) > most) {
		return strlen(shown) == most && strspn(shown, "-") == most;
	}
	// A lone point before three digits may stay as the till wrote it.
	return strcmp(shown, plain) == 0 || strcmp(shown, amount) == 0;
}

TEST(a_numeric_display_shows_the_last_amount_or_dashes) {
	const struct abilities abilities = {
		.columns = 20, .rows = 2, .digits = 8, .repertoire.page_count = 1};
	for (unsigned round = 1000 * env_number("POLED_ROUNDS", 4); round > 0; round--) {
		struct sale sale;
		struct layer layer = {0};
		struct scene scene;
		struct frame frame;
		struct buffer glass = {0};
		make_line(&layer.lines[dice_roll(2)], &sale);
		scene_init(&scene, &abilities);
		scene_show(&scene, &layer, ALL_ROWS, 0);
		render_frame(&scene, (struct moment){0}, &frame);
		transcribe(frame.cells, frame.columns * frame.rows, &glass);
		const char *shown = buffer_string(&glass) + strspn(buffer_string(&glass), " ");
		const char *amount = sale.sent.items[sale.sent.count - 1].text;
		// No till writes 0,836 for a whole number, but the dice do.
		bool is_odd = sale.decimals == 0 && amount[amount[0] == '-'] == '0';
		if (!is_odd && !is_plain_amount(shown, amount, sale.decimals, abilities.digits)) {
			fail_msg("sent |%s|%s|, shown |%s|", buffer_string(&sale.left),
				 buffer_string(&sale.right), shown);
		}
		buffer_finish(&glass);
		buffer_finish(&sale.left);
		buffer_finish(&sale.right);
		scene_finish(&scene);
		layer_finish(&layer);
	}
}

int main(void) {
	dice_seed();
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_number_on_the_glass_was_sent_and_the_last_amount_is_there),
		cmocka_unit_test(a_numeric_display_shows_the_last_amount_or_dashes),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
