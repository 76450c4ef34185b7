#include "console/telnet.h"

#include <arpa/telnet.h>
#include <string.h>

#define CONTROL_C 0x03

// Returns 0 unless `input` begins with a whole command.
static size_t command_length(const struct telnet *telnet, const uint8_t *input, size_t length) {
	if (length < 2 || input[0] != IAC || input[1] < xEOF || input[1] == IAC) {
		return 0;
	}
	if (input[1] == DONT && !telnet->is_spoken) {
		return 0; // No client opens with this. It is the byte-order mark of UTF-16.
	}
	if (input[1] == SB) {
		const uint8_t *end = memmem(input, length, (const uint8_t[]){IAC, SE}, 2);
		return end ? (size_t)(end - input) + 2 : 0;
	}
	size_t needed = input[1] >= WILL ? 3 : 2;
	return length >= needed ? needed : 0;
}

size_t telnet_take(struct telnet *telnet, const uint8_t *input, size_t length,
		   struct buffer *answer, bool *interrupted) {
	*interrupted = length > 0 && input[0] == CONTROL_C;
	size_t at = *interrupted ? 1 : 0;
	for (size_t size; (size = command_length(telnet, input + at, length - at)); at += size) {
		uint8_t command = input[at + 1];
		telnet->is_spoken = true;
		// At Ctrl-C, telnet sends "interrupt process" and PuTTY sends "erase line".
		*interrupted |= command == IP || command == EL;
		// After that, telnet asks for a timing mark and hides all output until it is
		// answered.
		if (command == WILL || command == DO) {
			BUFFER_ADD(answer, IAC, command == WILL ? DONT : WONT, input[at + 2]);
		}
	}
	return at;
}

void telnet_mend_line_ends(const struct telnet *telnet, struct buffer *text) {
	if (!telnet->is_spoken) {
		return;
	}
	struct buffer mended = {0};
	for (size_t i = 0; i < text->length; i++) {
		if (text->data[i] == '\n') {
			BUFFER_ADD(&mended, '\r');
		}
		BUFFER_ADD(&mended, text->data[i]);
	}
	buffer_finish(text);
	*text = mended;
}
