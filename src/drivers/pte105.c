// The PTE105's stored settings. Each takes the row number of its table as a digit.
#include "drivers/sets.h"

static void store(struct buffer *out, uint8_t setting, const struct action_arguments *arguments) {
	BUFFER_ADD(out, STX, setting, (uint8_t)('0' + arguments->choice));
}

ACTION_ENCODER(pte105_set_baud) {
	store(out, 'B', arguments);
}

ACTION_ENCODER(pte105_set_command_set) {
	store(out, 'C', arguments);
}

ACTION_ENCODER(pte105_set_national_set) {
	store(out, 0x05, arguments);
}

ACTION_ENCODER(pte105_set_code_table) {
	store(out, 0x06, arguments);
}
