#include "drivers/driver.h"

#include <strings.h>

#include "drivers/sets.h"

const struct driver *const drivers[] = {
	&driver_cd5220, &driver_epson, &driver_aedex,	     &driver_pd3000,
	&driver_dsp800, &driver_utc,   &driver_utc_enhanced, &driver_iee,
	&driver_wincor, &driver_ncr,   &driver_led8,	     NULL,
};

const char *const action_names[] = {
	[ACTION_SELF_TEST] = "self_test",
	[ACTION_IDENTIFY] = "identify",
	[ACTION_SHOW_VERSION] = "show_version",
	[ACTION_READ_BACK] = "read_back",
	[ACTION_STORE_SCREEN] = "store_screen",
	[ACTION_PLAY_SCREENS] = "play_screens",
	[ACTION_POWER_ON_MESSAGE] = "power_on_message",
	[ACTION_STORE_GLYPHS] = "store_glyphs",
	[ACTION_RESTORE_GLYPHS] = "restore_glyphs",
	[ACTION_DEFINE_MACRO] = "define_macro",
	[ACTION_RUN_MACRO] = "run_macro",
	[ACTION_ATTENTION] = "attention",
	[ACTION_SET_BAUD] = "set_baud",
	[ACTION_SET_COMMAND_SET] = "set_command_set",
	[ACTION_SET_NATIONAL_SET] = "set_national_set",
	[ACTION_SET_CODE_TABLE] = "set_code_table",
	NULL,
};

const struct driver *driver_find(const char *name) {
	for (size_t i = 0; drivers[i]; i++) {
		if (strcasecmp(drivers[i]->name, name) == 0) {
			return drivers[i];
		}
	}
	return NULL;
}

void driver_list(struct buffer *out) {
	for (size_t i = 0; drivers[i]; i++) {
		buffer_add_item(out, drivers[i]->name);
	}
}
