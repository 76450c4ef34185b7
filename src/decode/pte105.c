// The PTE105's set-up commands. They work in both of its command sets, and all write the EEPROM.
#include "decode/decoder.h"

#define STX "\x02"
#define LAST_BAUD_RATE 5

static const enum codepage pages[] = {
	CODEPAGE_437, CODEPAGE_KATAKANA, CODEPAGE_850,	  CODEPAGE_860, CODEPAGE_863,
	CODEPAGE_865, CODEPAGE_SLAVONIC, CODEPAGE_RUSSIA, CODEPAGE_857,
};

static bool read_setting(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	op->value -= '0';
	op->text = op->value ? "epson" : "cd5220";
	op->page = op->value < COUNT_OF(pages) ? pages[op->value] : NO_SUCH_PAGE;
	return op->kind == OP_SWITCH_SET ? op->value <= 1
					 : op->kind != OP_SETTING || op->value <= LAST_BAUD_RATE;
}

#define SETTING .args = 1, .read = read_setting, .textual = true, .stored = true

const struct decode_command decode_pte105_commands[] = {
	{CODE(STX "B"), "store baud rate", OP_SETTING, SETTING},
	{CODE(STX "C"), "store command set", OP_SWITCH_SET, SETTING},
	{CODE(STX "\x05"), "store national set", OP_NATION, SETTING},
	{CODE(STX "\x06"), "store page", OP_PAGE, SETTING},
	{.name = NULL},
};
