#include "escpos/cut.h"

static bool ends_within(struct escpos_scanner scanner, const uint8_t *data, size_t length) {
	for (size_t at = 0; at < length && escpos_in_command(&scanner); at++) {
		escpos_scan(&scanner, data[at]);
	}
	return !escpos_in_command(&scanner);
}

// How many NULs complete the command.
static size_t count_owed(struct escpos_scanner scanner) {
	size_t owed = 0;
	for (; escpos_in_head(&scanner); owed++) {
		escpos_scan(&scanner, 0);
	}
	struct escpos_size size = scanner.size;
	// A block whose size is all NUL has no dots.
	owed += size.blocks > 0 ? size.blocks * scanner.command->block_head : 0;
	return owed + (size.ends_at_nul && size.data > 0 ? 1 : size.data);
}

struct escpos_cut escpos_cut_at(struct escpos_scanner scanner, const uint8_t *data, size_t length,
				size_t sent) {
	size_t end = sent;
	while (end < length && escpos_in_head(&scanner)) {
		escpos_scan(&scanner, data[end++]);
	}
	// A command that runs past the end is more likely not ESC/POS at all, unless it is an
	// image, or its head is whole and nothing unknown came before it.
	bool is_certain =
		scanner.size.is_image || (!scanner.is_guessing && !escpos_in_head(&scanner));
	if (!is_certain && !ends_within(scanner, data + end, length - end)) {
		return (struct escpos_cut){.end = sent};
	}
	size_t owed = count_owed(scanner);
	bool was_in_command = owed > 0 || end > sent;
	return (struct escpos_cut){end, owed, was_in_command ? scanner.length + owed : 0};
}
