#include "protocols/http/odoo_layout.h"

#include <stdio.h>
#include <string.h>

#include "protocols/http/till.h"

#define FIGURE_SIZE 64

// A price or a quantity, as it is shown. It is empty if the till sent none.
struct figure {
	char text[FIGURE_SIZE];
};

enum figure_kind { MONEY, COUNT };

// A till that sends a string has formatted it for its country already.
static struct figure figure_of(json_object *data, const char *key, enum figure_kind kind) {
	struct figure figure = {""};
	json_object *value = json_get(data, key);
	if (json_object_is_type(value, json_type_string)) {
		snprintf(figure.text, sizeof(figure.text), "%s", json_object_get_string(value));
	} else if (json_object_is_type(value, json_type_double) ||
		   json_object_is_type(value, json_type_int)) {
		snprintf(figure.text, sizeof(figure.text), kind == MONEY ? "%.2f" : "%.10g",
			 json_object_get_double(value));
	}
	return figure;
}

static bool is_zero(const struct figure *figure) {
	return !strpbrk(figure->text, "123456789");
}

// Takes away a minus before the first digit, and says whether there was one.
static bool drop_minus(struct figure *figure) {
	char *minus = memchr(figure->text, '-', strcspn(figure->text, "0123456789"));
	if (minus) {
		memmove(minus, minus + 1, strlen(minus));
	}
	return minus;
}

static void add_pair(json_object *lines, const char *left, const char *right) {
	json_object *line = json_append_object(lines);
	json_set_string(line, "left", left);
	json_set_string(line, "right", right);
}

// Part of a number would be a wrong number, so what cannot be shown whole is left out.
static bool fits_beside(struct buffer *left, const struct figure *right) {
	return till_worst_width(buffer_string(left)) + 1 + till_worst_width(right->text) <=
	       TILL_COLUMNS;
}

static void lay_out_product(json_object *lines, json_object *data) {
	struct figure quantity = figure_of(data, "quantity", COUNT);
	struct figure discount = figure_of(data, "discount", COUNT);
	struct figure price = figure_of(data, "unit_price", MONEY);
	struct figure total = figure_of(data, "total", MONEY);
	struct buffer text = {0};
	if (!is_zero(&discount)) {
		buffer_add_format(&text, "-%s%s", discount.text,
				  strchr(discount.text, '%') ? "" : "%");
	}
	add_pair(lines, json_get_string(data, "product_name"), buffer_string(&text));

	text.length = 0;
	if (quantity.text[0]) {
		buffer_add_format(&text, "%s x", quantity.text);
	}
	size_t without_price = fits_beside(&text, &total) ? text.length : 0;
	buffer_add_format(&text, "%s%s", text.length ? " " : "", price.text);
	text.length = fits_beside(&text, &total) ? text.length : without_price;
	add_pair(lines, buffer_string(&text), total.text);
	buffer_finish(&text);
}

static void lay_out_removal(json_object *lines, json_object *data) {
	add_pair(lines, json_get_string(data, "product_name"), "");
	add_pair(lines, "REMOVED", "");
}

static void lay_out_payment(json_object *lines, json_object *data) {
	struct figure total = figure_of(data, "total", MONEY);
	struct figure paid = figure_of(data, "total_paid", MONEY);
	struct figure due = figure_of(data, "total_due", MONEY);
	add_pair(lines, "TOTAL", total.text);
	if (is_zero(&due)) {
		add_pair(lines, "PAID", paid.text);
	} else {
		const char *label = drop_minus(&due) ? "CHANGE" : "DUE";
		add_pair(lines, label, due.text);
	}
}

static const struct action {
	const char *name;
	void (*lay_out)(json_object *lines, json_object *data);
	const char *needs; // the member without which it makes no sense
} actions[] = {
	{"add_line", lay_out_product, "product_name"},
	{"update_quantity", lay_out_product, "product_name"},
	{"update_unit_price", lay_out_product, "product_name"},
	{"update_discount", lay_out_product, "product_name"},
	{"remove_line", lay_out_removal, "product_name"},
	{"payment_balance", lay_out_payment, "total"},
};

json_object *odoo_layout_lines(json_object *padded, const char *name, struct error *error) {
	bool valid = json_object_is_type(padded, json_type_array);
	json_object *lines = json_object_new_array();
	for (size_t i = 0; valid && i < json_length(padded); i++) {
		json_object *line = json_object_array_get_idx(padded, i);
		valid = json_object_is_type(line, json_type_string);
		if (valid) {
			json_append(lines,
				    till_padded_line(json_object_get_string(line),
						     (size_t)json_object_get_string_len(line)));
		}
	}
	if (!valid) {
		error_format(error, ERROR_BAD_REQUEST, "%s: expected an array of strings", name);
		json_object_put(lines);
		return NULL;
	}
	return lines;
}

json_object *odoo_layout_action(json_object *data, struct error *error) {
	const char *name = json_get_string(data, "action");
	if (strcmp(name, "display_lines") == 0) {
		return odoo_layout_lines(json_get(data, "text_lines"), "text_lines", error);
	}
	for (const struct action *action = actions; action < actions + COUNT_OF(actions);
	     action++) {
		if (strcmp(name, action->name) != 0) {
			continue;
		}
		if (!json_get(data, action->needs)) {
			error_format(error, ERROR_BAD_REQUEST, "%s: missing", action->needs);
			return NULL;
		}
		json_object *lines = json_object_new_array();
		action->lay_out(lines, data);
		return lines;
	}
	error_format(error, ERROR_BAD_REQUEST, "action: there is no \"%.60s\"", name);
	return NULL;
}
