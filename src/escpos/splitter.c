#include "escpos/splitter.h"

#define BIT(role) (1U << (role))
#define PAPER_ROLES (BIT(ESCPOS_PRINTS) | BIT(ESCPOS_CUTS))

static bool starts_with_request(const uint8_t *data, size_t size) {
	struct escpos_scanner scanner = {0};
	for (size_t at = 0; at < size && (at == 0 || escpos_in_head(&scanner)); at++) {
		escpos_scan(&scanner, data[at]);
	}
	return !escpos_in_command(&scanner) && escpos_role(&scanner) == ESCPOS_ASKS;
}

bool escpos_may_end(const struct escpos_splitter *splitter) {
	enum escpos_role last = splitter->last;
	return !escpos_in_command(&splitter->scanner) &&
	       (last == ESCPOS_CUTS || last == ESCPOS_KICKS || last == ESCPOS_ASKS);
}

void escpos_end(struct escpos_splitter *splitter) {
	if (escpos_may_end(splitter) && splitter->last == ESCPOS_KICKS &&
	    splitter->roles & (PAPER_ROLES | BIT(ESCPOS_FEEDS) | BIT(ESCPOS_RESETS))) {
		splitter->length -= splitter->scanner.length;
		splitter->last = ESCPOS_PRINTS;
	}
}

bool escpos_split(struct escpos_splitter *splitter, const uint8_t *data, size_t size) {
	struct escpos_scanner *scanner = &splitter->scanner;
	while (splitter->length < size) {
		escpos_scan(scanner, data[splitter->length++]);
		if (escpos_in_command(scanner)) {
			continue;
		}
		enum escpos_role role = splitter->last = escpos_role(scanner);
		splitter->roles |= BIT(role);
		splitter->requests += role == ESCPOS_ASKS ? 1 : 0;
		splitter->is_cut =
			role == ESCPOS_CUTS || (splitter->is_cut && role != ESCPOS_PRINTS);
		bool asks_again =
			role == ESCPOS_ASKS &&
			starts_with_request(data + splitter->length, size - splitter->length);
		if (escpos_may_end(splitter) && !scanner->is_guessing &&
		    !scanner->command->is_longer_elsewhere && !asks_again) {
			return true;
		}
	}
	return false;
}

bool escpos_only_polls(const struct escpos_splitter *splitter) {
	unsigned roles = splitter->roles & ~(BIT(ESCPOS_STEERS) | BIT(ESCPOS_RESETS));
	return roles == BIT(ESCPOS_ASKS) && !escpos_is_receipt(splitter) &&
	       !escpos_in_command(&splitter->scanner);
}

bool escpos_resets(const struct escpos_splitter *splitter) {
	return splitter->roles & BIT(ESCPOS_RESETS);
}

bool escpos_prints(const struct escpos_splitter *splitter) {
	return splitter->roles & PAPER_ROLES;
}

bool escpos_only_kicks(const struct escpos_splitter *splitter) {
	return splitter->last == ESCPOS_KICKS && !escpos_prints(splitter);
}

bool escpos_is_receipt(const struct escpos_splitter *splitter) {
	// A reset begins a receipt, unless it only came before a kick or a request.
	bool stands_alone = splitter->roles & BIT(ESCPOS_KICKS) || splitter->last == ESCPOS_ASKS;
	return escpos_prints(splitter) || (escpos_resets(splitter) && !stands_alone);
}
