#include "protocols/http/odoo_layout.h"

#include <string.h>

#include "text/number.h"

// Odoo's arithmetic leaves errors far below this, as in 12.399999999999999.
#define ROUNDING_SLACK 1e-7

static bool is_number(json_object *value) {
	return json_object_is_type(value, json_type_double) ||
	       json_object_is_type(value, json_type_int);
}

static int natural_decimals(double amount) {
	struct buffer text = {0};
	buffer_add_format(&text, "%.6f", amount);
	const char *third = buffer_string(&text) + text.length - MIN(text.length, 4);
	bool has_three = third[0] != '0' && strcmp(third + 1, "000") == 0;
	buffer_finish(&text);
	return has_three ? 3 : 2;
}

// A till that sends a string has formatted it for its country already.
static void add_count(struct buffer *out, json_object *value) {
	if (json_object_is_type(value, json_type_string)) {
		buffer_add_string(out, json_object_get_string(value));
	} else if (is_number(value)) {
		buffer_add_format(out, "%.10g", json_object_get_double(value));
	}
}

// A half is rounded away from zero, as Odoo does on the receipt.
static void add_money(struct buffer *out, json_object *value, int decimals) {
	if (!is_number(value)) {
		add_count(out, value);
		return;
	}
	double amount = json_object_get_double(value);
	buffer_add_format(out, "%.*f", decimals < 0 ? natural_decimals(amount) : decimals,
			  amount + (amount < -ROUNDING_SLACK ? -ROUNDING_SLACK : ROUNDING_SLACK));
}

// Returns -1, 0 or 1, and leaves the figure without its minus.
static int take_sign(struct buffer *figure) {
	struct text text;
	struct number number;
	text_init(&text, buffer_string(figure), figure->length, 0);
	number_last(&text, &number);
	bool is_zero = true;
	figure->length = 0;
	for (size_t at = 0; at < text.length; at++) {
		uint32_t ch = text.chars[at];
		is_zero &= !unicode_is_digit(ch) || unicode_digit_value(ch) == 0;
		if (!span_holds(number.sign_before, at) && !span_holds(number.sign_after, at)) {
			unicode_add(figure, ch);
		}
	}
	text_finish(&text);
	return is_zero ? 0 : number.negative ? -1 : 1;
}

// Finishes `right`.
static void add_pair(struct update *update, const char *left, struct buffer *right) {
	update_add_pair(update, left, buffer_string(right));
	buffer_finish(right);
}

static void lay_out_product(struct update *update, json_object *data, int decimals) {
	struct buffer left = {0}, right = {0};
	add_count(&left, json_get(data, "discount"));
	int sign = take_sign(&left);
	if (sign != 0) {
		const char *discount = buffer_string(&left);
		buffer_add_format(&right, "%c%s%s", sign > 0 ? '-' : '+', discount,
				  strchr(discount, '%') ? "" : "%");
	}
	add_pair(update, json_get_string(data, "product_name"), &right);

	left.length = 0;
	add_count(&left, json_get(data, "quantity"));
	buffer_add_string(&left, left.length > 0 ? " x " : "");
	add_money(&left, json_get(data, "unit_price"), decimals);
	add_money(&right, json_get(data, "total"), decimals);
	add_pair(update, buffer_string(&left), &right);
	buffer_finish(&left);
}

static void lay_out_removal(struct update *update, json_object *data, int decimals MAYBE_UNUSED) {
	const char *name = json_get_string(data, "product_name");
	update_add_text(update, name, strlen(name));
	update_add_text(update, "REMOVED", strlen("REMOVED"));
}

static void lay_out_payment(struct update *update, json_object *data, int decimals) {
	struct buffer amount = {0};
	add_money(&amount, json_get(data, "total"), decimals);
	add_pair(update, "TOTAL", &amount);

	add_money(&amount, json_get(data, "total_due"), decimals);
	int due = take_sign(&amount);
	if (due == 0) {
		amount.length = 0;
		add_money(&amount, json_get(data, "total_paid"), decimals);
	}
	add_pair(update, due == 0 ? "PAID" : due < 0 ? "CHANGE" : "DUE", &amount);
}

static const struct odoo_action {
	const char *name;
	void (*lay_out)(struct update *update, json_object *data, int decimals);
	const char *needs; // the member without which it makes no sense
} actions[] = {
	{"add_line", lay_out_product, "product_name"},
	{"update_quantity", lay_out_product, "product_name"},
	{"update_unit_price", lay_out_product, "product_name"},
	{"update_discount", lay_out_product, "product_name"},
	{"remove_line", lay_out_removal, "product_name"},
	{"payment_balance", lay_out_payment, "total"},
};

static void add_rows(struct update *update, const char *rows) {
	while (*rows) {
		size_t length = strcspn(rows, "\n");
		update_add_text(update, rows, length);
		rows += length + (rows[length] == '\n');
	}
}

// Python's False stands for a field that was left empty.
static bool is_empty(json_object *value) {
	return !value ||
	       (json_object_is_type(value, json_type_boolean) && !json_object_get_boolean(value));
}

bool odoo_layout_lines(struct update *update, json_object *padded, const char *name,
		       struct error *error) {
	if (json_object_is_type(padded, json_type_string)) {
		add_rows(update, json_object_get_string(padded));
		return true;
	}
	bool valid = json_object_is_type(padded, json_type_array);
	for (size_t i = 0; valid && i < json_length(padded); i++) {
		json_object *line = json_object_array_get_idx(padded, i);
		valid = is_empty(line) || json_object_is_type(line, json_type_string);
		update_add_text(update, line ? json_object_get_string(line) : "",
				(size_t)json_object_get_string_len(line));
	}
	return valid || error_set(error, "%s: expected an array of strings", name);
}

bool odoo_layout_action(struct update *update, json_object *data, int decimals,
			struct error *error) {
	const char *name = json_get_string(data, "action");
	if (strcmp(name, "display_lines") == 0) {
		return odoo_layout_lines(update, json_get(data, "text_lines"), "text_lines", error);
	}
	for (const struct odoo_action *action = actions; action < actions + COUNT_OF(actions);
	     action++) {
		if (strcmp(name, action->name) != 0) {
			continue;
		}
		if (!json_get(data, action->needs)) {
			return error_set(error, "%s: missing", action->needs);
		}
		action->lay_out(update, data, decimals);
		return true;
	}
	return error_set(error, "action: there is no \"%.60s\"", name);
}
