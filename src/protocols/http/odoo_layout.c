#include "protocols/http/odoo_layout.h"

#include <string.h>

#include "text/number.h"

// Odoo's arithmetic leaves errors far below this, as in 12.399999999999999.
#define ROUNDING_SLACK 1e-7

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
	} else if (json_is_number(value)) {
		buffer_add_format(out, "%.10g", json_object_get_double(value));
	}
}

// A half is rounded away from zero, as Odoo does on the receipt.
static void add_money(struct buffer *out, json_object *value, int decimals) {
	if (!json_is_number(value)) {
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

// Python's False stands for a field that was left empty.
static bool is_empty(json_object *value) {
	return !value ||
	       (json_object_is_type(value, json_type_boolean) && !json_object_get_boolean(value));
}

static const char *name_in(json_object *object, const char *key) {
	return is_empty(json_get(object, key)) ? "" : json_get_string(object, key);
}

// Finishes `right`.
static void add_pair(struct update *update, const char *left, struct buffer *right) {
	update_add_pair(update, left, buffer_string(right));
	buffer_finish(right);
}

static void add_amount_line(struct update *update, const char *name, json_object *amount,
			    const struct sale_style *style) {
	struct buffer right = {0};
	add_money(&right, amount, style->decimals);
	add_pair(update, name, &right);
}

static void lay_out_product(struct update *update, json_object *data,
			    const struct sale_style *style) {
	struct buffer left = {0}, right = {0};
	add_count(&left, json_get(data, "discount"));
	int sign = take_sign(&left);
	if (sign != 0) {
		const char *discount = buffer_string(&left);
		buffer_add_format(&right, "%c%s%s", sign > 0 ? '-' : '+', discount,
				  strchr(discount, '%') ? "" : "%");
	}
	add_pair(update, name_in(data, "product_name"), &right);

	left.length = 0;
	add_count(&left, json_get(data, "quantity"));
	buffer_add_string(&left, left.length > 0 ? " x " : "");
	add_money(&left, json_get(data, "unit_price"), style->decimals);
	add_amount_line(update, buffer_string(&left), json_get(data, "total"), style);
	buffer_finish(&left);
}

static void lay_out_removal(struct update *update, json_object *data,
			    const struct sale_style *style) {
	const char *name = name_in(data, "product_name");
	update_add_text(update, name, strlen(name));
	update_add_text(update, style->words[WORD_REMOVED], strlen(style->words[WORD_REMOVED]));
}

static void lay_out_payment(struct update *update, json_object *data,
			    const struct sale_style *style) {
	add_amount_line(update, style->words[WORD_TOTAL], json_get(data, "total"), style);
	struct buffer due = {0};
	add_money(&due, json_get(data, "total_due"), style->decimals);
	int sign = take_sign(&due);
	if (sign != 0) {
		add_pair(update, style->words[sign > 0 ? WORD_DUE : WORD_CHANGE], &due);
	} else {
		add_amount_line(update, style->words[WORD_PAID], json_get(data, "total_paid"),
				style);
	}
	buffer_finish(&due);
}

static const struct odoo_action {
	const char *name;
	void (*lay_out)(struct update *update, json_object *data, const struct sale_style *style);
	const char *needs; // The action makes no sense without this member.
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

bool odoo_layout_action(struct update *update, json_object *data, const struct sale_style *style,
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
		action->lay_out(update, data, style);
		return true;
	}
	return error_set(error, "action: there is no \"%.60s\"", name);
}

static void lay_out_scale(struct update *update, json_object *scale,
			  const struct sale_style *style) {
	json_object *product = json_get(scale, "product");
	const char *name = json_object_is_type(product, json_type_object)
				   ? name_in(product, "name")
				   : name_in(scale, "product");
	update_add_text(update, name, strlen(name));
	struct buffer left = {0};
	add_count(&left, json_get(scale, "netWeight"));
	buffer_add_string(&left, left.length > 0 && json_get(scale, "unitPrice") ? " x " : "");
	add_money(&left, json_get(scale, "unitPrice"), style->decimals);
	add_amount_line(update, buffer_string(&left), json_get(scale, "totalPrice"), style);
	buffer_finish(&left);
}

// Until the sale ends a payment may be partial or still under way, so it is not called paid.
static void lay_out_payments(struct update *update, json_object *order,
			     const struct sale_style *style) {
	json_object *total = json_get(order, "amount"), *payments = json_get(order, "paymentLines");
	add_amount_line(update, style->words[WORD_TOTAL], total, style);
	struct buffer change = {0};
	add_money(&change, json_get(order, "change"), style->decimals);
	int sign = take_sign(&change);
	if (sign != 0) {
		add_pair(update, style->words[sign > 0 ? WORD_CHANGE : WORD_DUE], &change);
	} else if (json_get_bool(order, "finalized")) {
		add_amount_line(update, style->words[WORD_PAID], total, style);
	} else {
		json_object *last = json_object_array_get_idx(payments, json_length(payments) - 1);
		add_amount_line(update, name_in(last, "name"), json_get(last, "amount"), style);
	}
	buffer_finish(&change);
}

// The lines may be sorted by category, so the last one is no substitute for the selected one.
static json_object *selected_line(json_object *lines) {
	for (size_t i = 0; i < json_length(lines); i++) {
		if (json_get_bool(json_object_array_get_idx(lines, i), "isSelected")) {
			return json_object_array_get_idx(lines, i);
		}
	}
	return NULL;
}

// Odoo 18 formats its amounts itself, except that a change of nothing is the number 0.
static bool lay_out_order(struct update *update, json_object *order, const struct sale_style *style,
			  struct error *error) {
	json_object *lines = json_get(order, "lines"), *scale = json_get(order, "scaleData");
	if (!json_object_is_type(order, json_type_object)) {
		return error_set(error, "data: expected the order, as an object");
	}
	if (json_object_is_type(scale, json_type_object) && json_get(scale, "totalPrice")) {
		lay_out_scale(update, scale, style);
	} else if (json_length(lines) == 0) {
		update->kind = UPDATE_IDLE;
	} else if (json_length(json_get(order, "paymentLines")) > 0 ||
		   json_get_bool(order, "finalized")) {
		lay_out_payments(update, order, style);
	} else {
		json_object *line = selected_line(lines);
		add_amount_line(update, name_in(line, "productName"), json_get(line, "price"),
				style);
		add_amount_line(update, style->words[WORD_TOTAL], json_get(order, "amount"), style);
	}
	return true;
}

bool odoo_layout_order(struct update *update, json_object *params, const struct sale_style *style,
		       struct error *error) {
	const char *action = json_get_string(params, "action");
	if (strcmp(action, "set") == 0) {
		return lay_out_order(update, json_get(params, "data"), style, error);
	}
	if (strcmp(action, "open") == 0 || strcmp(action, "close") == 0) {
		update->kind = UPDATE_IDLE;
		return true;
	}
	if (json_get(params, "html")) {
		return error_set(error,
				 "html: Odoo 16 and 17 send a web page, which a pole display "
				 "cannot show; they need an add-on");
	}
	return error_set(error, "action: expected set, open or close, got \"%.60s\"", action);
}
