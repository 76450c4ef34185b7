#include "protocols/http/till.h"

#include <string.h>

#include "api/line_json.h"
#include "protocols/http/exchange.h"
#include "text/translit.h"

// The longest currency beside a price, with its space: "4,50 руб.", "CHF 4.50".
#define UNIT_MAX 5

json_object *till_show(json_object *lines) {
	json_object *request = json_request("show", NULL);
	json_set_string(request, "display", "*");
	json_set(request, "lines", lines);
	return request;
}

static size_t worst_width(const uint32_t *chars, size_t length) {
	size_t width = 0;
	for (size_t i = 0; i < length; i++) {
		uint32_t stand_in[TRANSLIT_MAX];
		size_t cells = translit_ascii(chars[i], stand_in);
		width += MAX(cells, 1);
	}
	return width;
}

size_t till_worst_width(const char *utf8) {
	struct text text;
	text_init(&text, utf8, strlen(utf8), 0);
	size_t width = worst_width(text.chars, text.length);
	text_finish(&text);
	return width;
}

static bool is_digit(uint32_t ch) {
	return ch >= '0' && ch <= '9';
}

static bool is_in_price(uint32_t ch) {
	return is_digit(ch) || ch == '.' || ch == ',' || ch == '\'' || ch == '-' ||
	       unicode_is_currency(ch);
}

// Where the price that ends the line begins, or `end`. A lone space may lie inside: "$ 1 200".
static size_t find_price(const uint32_t *chars, size_t end) {
	size_t at = end;
	while (at > 0 && !is_digit(chars[at - 1])) {
		at--;
	}
	if (at == 0 || end - at > UNIT_MAX) {
		return end;
	}
	while (at > 0 && (is_in_price(chars[at - 1]) ||
			  (at > 1 && chars[at - 1] == ' ' &&
			   (is_digit(chars[at - 2]) || unicode_is_currency(chars[at - 2]))))) {
		at--;
	}
	return at;
}

// Where the right part begins, or `end`: at the price, or after the padding if only a unit lies
// between the two or there is no price.
static size_t find_right(const uint32_t *chars, size_t end) {
	size_t price = find_price(chars, end);
	for (size_t at = price; at > 1; at--) {
		if (chars[at - 1] == ' ' && chars[at - 2] == ' ') {
			return price == end || price - at <= UNIT_MAX ? at : price;
		}
	}
	return price;
}

static size_t trim(const uint32_t *chars, size_t end) {
	while (end > 0 && chars[end - 1] == ' ') {
		end--;
	}
	return end;
}

json_object *till_padded_line(const char *utf8, size_t length) {
	struct text text;
	text_init(&text, utf8, length, 0);
	size_t end = trim(text.chars, text.length), right = find_right(text.chars, end);
	bool may_overflow = worst_width(text.chars, end) > TILL_COLUMNS;
	json_object *line = json_object_new_object();
	if (may_overflow && right < end) {
		json_set(line, "left",
			 text_to_json(&(struct text){text.chars, trim(text.chars, right)}));
		json_set(line, "right",
			 text_to_json(&(struct text){text.chars + right, end - right}));
	} else {
		json_set(line, "text", text_to_json(&(struct text){text.chars, end}));
	}
	text_finish(&text);
	return line;
}
