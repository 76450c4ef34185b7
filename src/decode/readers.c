#include "decode/readers.h"

#include <ctype.h>
#include <string.h>

#include "decode/charset.h"

size_t measure_to_cr(const struct decoder *decoder MAYBE_UNUSED, const uint8_t *args,
		     size_t count) {
	return count > 0 && (args[count - 1] == CR || count >= LETTERS_MAX) ? count : count + 1;
}

bool read_page(struct decoder *decoder, struct operation *op) {
	const struct decode_model *model = decoder->model;
	op->page = charset_find_page(decoder->options.pages, op->value);
	if (op->page == NO_SUCH_PAGE) {
		op->page = charset_find_page(op->variant ? model->lettered_pages : model->pages,
					     op->value);
	}
	return true;
}

bool read_place(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	op->column = op->args[0];
	op->row = op->args[1];
	return true;
}

static bool read_two_digits(const uint8_t *digits, unsigned *number) {
	*number = (unsigned)((digits[0] - '0') * 10 + digits[1] - '0');
	return isdigit(digits[0]) && isdigit(digits[1]);
}

bool read_clock(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	return op->arg_count == strlen("hh:mm") && read_two_digits(op->args, &op->hour) &&
	       op->args[2] == ':' && read_two_digits(op->args + 3, &op->minute);
}

bool read_attention(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	return op->args[0] >= FIRST_TEXT_CODE && op->args[1] >= FIRST_TEXT_CODE;
}

bool read_layer(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	op->value -= '1';
	return op->value < DEMO_LAYERS;
}

// The demo is taken as the first of its layers, without animation.
bool read_demo(struct decoder *decoder, struct operation *op) {
	unsigned mask = op->args[0] - (decoder_quirk(decoder, QUIRK_DEMO_MASK_FROM_31) ? '0' : 0u);
	op->value = (unsigned)ffs((int)mask) - 1;
	return mask > 0 && mask < 1u << DEMO_LAYERS && op->args[1] >= '1' && op->args[1] <= '3';
}

bool read_select(struct decoder *decoder, struct operation *op) {
	if (decoder_quirk(decoder, QUIRK_SELECTED_BY_1)) {
		bool is_one = op->value == 1;
		op->value = SELECT_DISPLAY;
		return is_one;
	}
	if (op->value == (SELECT_PRINTER | SELECT_DISPLAY)) {
		return !decoder_quirk(decoder, QUIRK_SELECTS_ONE_DEVICE);
	}
	return op->value == SELECT_PRINTER || op->value == SELECT_DISPLAY;
}
