// The PTE105's set-up commands. They work in both of its command sets, and all write the EEPROM.
#include "sim/charset.h"

#define STX "\x02"

static const enum codepage pages[] = {
	CODEPAGE_437, CODEPAGE_KATAKANA, CODEPAGE_850,	  CODEPAGE_860, CODEPAGE_863,
	CODEPAGE_865, CODEPAGE_SLAVONIC, CODEPAGE_RUSSIA, CODEPAGE_857,
};

static unsigned digit(const struct sim_call *call) {
	return call->args[0] - (unsigned)'0';
}

static enum sim_verdict stored(struct sim *sim) {
	sim->counters.eeprom_writes++;
	return SIM_COMMAND;
}

// The simulator has no line speed to change.
static enum sim_verdict store_baud(struct sim *sim, const struct sim_call *call) {
	return digit(call) <= 5 ? stored(sim) : SIM_UNDEFINED;
}

static enum sim_verdict store_set(struct sim *sim, const struct sim_call *call) {
	if (digit(call) > 1) {
		return SIM_UNDEFINED;
	}
	sim->eeprom.set = digit(call) ? &sim_epson : &sim_cd5220;
	sim_switch_set(sim, sim->eeprom.set);
	sim->counters.resets++;
	return stored(sim);
}

static enum sim_verdict store_nation(struct sim *sim, const struct sim_call *call) {
	if (sim_charset_select_nation(sim, digit(call)) != SIM_COMMAND) {
		return SIM_UNDEFINED;
	}
	sim->eeprom.nation = digit(call);
	return stored(sim);
}

static enum sim_verdict store_page(struct sim *sim, const struct sim_call *call) {
	if (digit(call) >= COUNT_OF(pages)) {
		return SIM_UNDEFINED;
	}
	sim->eeprom.has_page = true;
	sim->eeprom.page = pages[digit(call)];
	sim_charset_set_page(sim, sim->eeprom.page);
	return stored(sim);
}

const struct sim_command sim_pte105_commands[] = {
	{CODE(STX "B"), "store baud rate", store_baud, .args = 1, .textual = true},
	{CODE(STX "C"), "store command set", store_set, .args = 1, .textual = true},
	{CODE(STX "\x05"), "store national set", store_nation, .args = 1, .textual = true},
	{CODE(STX "\x06"), "store page", store_page, .args = 1, .textual = true},
	{.name = NULL},
};
