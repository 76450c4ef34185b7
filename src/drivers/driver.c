#include "drivers/driver.h"

#include <strings.h>

#include "drivers/sets.h"

const struct driver *const drivers[] = {
	&driver_cd5220, &driver_epson,	      &driver_aedex, &driver_pd3000, &driver_dsp800,
	&driver_utc,	&driver_utc_enhanced, &driver_iee,   NULL,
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
