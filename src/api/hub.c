#include "api/hub.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

void hub_init(struct hub *hub, struct loop *loop) {
	*hub = (struct hub){
		.loop = loop, .started = clock_steady(), .max_clients = DEFAULT_MAX_CLIENTS};
}

void hub_finish(struct hub *hub) {
	for (size_t i = 0; i < hub->display_count; i++) {
		display_destroy(hub->displays[i]);
	}
	free(hub->displays);
	free(hub->by_name);
}

static int compare_name(const void *name, const void *entry) {
	return strcmp(name, display_name(*(struct display *const *)entry));
}

static int compare_displays(const void *a, const void *b) {
	return compare_name(display_name(*(struct display *const *)a), b);
}

void hub_set_displays(struct hub *hub, struct display **displays, size_t count) {
	free(hub->displays);
	free(hub->by_name);
	hub->displays = displays;
	hub->display_count = count;
	hub->by_name = alloc_copy(displays, count * sizeof(struct display *));
	qsort(hub->by_name, count, sizeof(struct display *), compare_displays);
}

void hub_announce_scenes(const struct hub *hub) {
	for (size_t i = 0; i < hub->display_count; i++) {
		display_announce_scene(hub->displays[i]);
	}
}

struct display *hub_find(const struct hub *hub, const char *name) {
	struct display **found = hub->by_name ? bsearch(name, hub->by_name, hub->display_count,
							sizeof(struct display *), compare_name)
					      : NULL;
	return found ? *found : NULL;
}
