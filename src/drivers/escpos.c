#include "drivers/escpos.h"

#include <string.h>

#include "base/macros.h"

enum { ESC = 0x1b, FS = 0x1c, GS = 0x1d };

// Of a command that is no image. GS 8 L has the longest.
#define HEAD_MAX 7

// Reads as zero past the end, so that a command that is cut short ends beyond the data.
struct reader {
	const uint8_t *data;
	size_t length, at;
};

static size_t number(struct reader reader, size_t offset, size_t size) {
	size_t value = 0;
	while (size-- > 0) {
		size_t at = reader.at + offset + size;
		value = value << 8 | (at < reader.length ? reader.data[at] : 0U);
	}
	return value;
}

// No job is near this long, and sums of it cannot overflow.
static size_t bounded(size_t size) {
	return size < SIZE_MAX / 4 ? size : SIZE_MAX / 4;
}

static struct escpos_item other(struct reader reader, size_t size) {
	return (struct escpos_item){.end = reader.at + bounded(size)};
}

static struct escpos_item image(struct reader reader, size_t head, size_t size) {
	return (struct escpos_item){reader.at + head + bounded(size), true, reader.at + head};
}

// GS ( L and GS 8 L: after the length come m, a function, its parameters, and perhaps dots.
static struct escpos_item graphics(struct reader reader, size_t length_size) {
	size_t head = 3 + length_size, size = number(reader, 3, length_size);
	size_t parameters;
	switch (number(reader, head + 1, 1)) {
	case 112:
	case 113:
		parameters = 10;
		break;
	case 67:
	case 68:
	case 83:
	case 84:
		parameters = 11;
		break;
	default:
		parameters = SIZE_MAX;
	}
	return parameters <= size ? image(reader, head + parameters, size - parameters)
				  : other(reader, head + bounded(size));
}

static bool is_one_of(size_t byte, const char *bytes) {
	return byte != 0 && strchr(bytes, (int)byte);
}

// Parameters are stepped over, so that none is taken for the start of an image.
static struct escpos_item after_esc(struct reader reader, size_t command) {
	size_t mode = number(reader, 2, 1);
	if (command == '*' && (mode <= 1 || mode == 32 || mode == 33)) {
		return image(reader, 5, number(reader, 3, 2) * (mode <= 1 ? 1 : 3));
	}
	if (command == '(') {
		return other(reader, 5 + number(reader, 3, 2));
	}
	return other(reader, is_one_of(command, " !%-3=?EGJMRTVadert{") ? 3
			     : is_one_of(command, "$\\c")		? 4
			     : command == 'p'				? 5
			     : command == 'W'				? 10
									: 2);
}

static struct escpos_item after_gs(struct reader reader, size_t command) {
	size_t third = number(reader, 2, 1);
	if (command == 'v' && third == '0') {
		return image(reader, 8, number(reader, 4, 2) * number(reader, 6, 2));
	}
	if ((command == '(' || command == '8') && third == 'L') {
		return graphics(reader, command == '(' ? 2 : 4);
	}
	if (command == '(') {
		return other(reader, 5 + number(reader, 3, 2));
	}
	if (command == '*') {
		return other(reader, 4 + third * number(reader, 3, 1) * 8);
	}
	if (command == 'k' && third >= 65) {
		return other(reader, 4 + number(reader, 3, 1));
	}
	if (command == 'V') {
		return other(reader, third >= 65 ? 4 : 3);
	}
	return other(reader, is_one_of(command, "!/8BHIabfhkrvw") ? 3
			     : is_one_of(command, "$LPW\\")	  ? 4
								  : 2);
}

struct escpos_item escpos_item_at(const uint8_t *data, size_t length, size_t at) {
	struct reader reader = {data, length, at};
	size_t command = number(reader, 1, 1);
	bool starts_another = command == ESC || command == GS;
	if (data[at] == ESC && !starts_another) {
		return after_esc(reader, command);
	}
	if (data[at] == GS && !starts_another) {
		return after_gs(reader, command);
	}
	if (data[at] == FS && !starts_another) {
		return other(reader, command == '(' ? 5 + number(reader, 3, 2) : 2);
	}
	return other(reader, 1);
}

bool escpos_ends_in_image(const uint8_t *data, size_t length, size_t *at) {
	while (*at < length) {
		struct escpos_item item = escpos_item_at(data, length, *at);
		if (item.end > length) {
			return item.is_image;
		}
		*at = item.end;
	}
	return false;
}

struct escpos_cut escpos_cut_at(const uint8_t *data, size_t length, size_t sent) {
	size_t start = 0;
	struct escpos_item item = {0};
	while (item.end < sent) {
		start = item.end;
		item = escpos_item_at(data, length, start);
	}
	// Anything else that runs past the end is more likely not ESC/POS at all.
	if (item.end == sent || (item.end > length && !item.is_image)) {
		return (struct escpos_cut){.end = sent};
	}
	size_t head_end = item.is_image ? item.dots : MIN(item.end, start + HEAD_MAX);
	size_t end = MAX(sent, MIN(head_end, length));
	return (struct escpos_cut){end, item.end - end, item.end - start};
}
