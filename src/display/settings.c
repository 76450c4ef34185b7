#include "display/settings.h"

#include <stdlib.h>

#include "base/alloc.h"

void display_settings_init(struct display_settings *settings, const char *name) {
	*settings = (struct display_settings){
		.name = alloc_string(name),
		.refresh = 10 * SECOND,
		.brightness = BRIGHTNESS_MAX,
	};
	port_settings_init(&settings->port);
}

void display_settings_copy(struct display_settings *copy, const struct display_settings *settings) {
	*copy = *settings;
	copy->name = alloc_string(settings->name);
	copy->port.name = alloc_string(settings->port.name);
	layer_copy(&copy->idle, &settings->idle);
	layer_copy(&copy->goodbye, &settings->goodbye);
}

void display_settings_finish(struct display_settings *settings) {
	free(settings->name);
	port_settings_finish(&settings->port);
	layer_finish(&settings->idle);
	layer_finish(&settings->goodbye);
}
