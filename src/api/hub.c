#include "api/hub.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "loop/task.h"
#include "text/romanise.h"

void hub_init(struct hub *hub, struct loop *loop) {
	*hub = (struct hub){
		.loop = loop, .started = clock_steady(), .max_clients = DEFAULT_MAX_CLIENTS};
	TAILQ_INIT(&hub->batches);
}

void hub_finish(struct hub *hub) {
	romanise_set_loader(NULL, NULL);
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

static void load_scripts(void *context MAYBE_UNUSED) {
	romanise_load();
}

static void start_loading_scripts(void *loop) {
	task_start(loop, load_scripts, NULL, NULL);
}

void hub_set_displays(struct hub *hub, struct display **displays, size_t count) {
	// One lane's first Korean word must not hold up another lane's price.
	romanise_set_loader(count > 1 ? start_loading_scripts : NULL, hub->loop);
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

void hub_set_trouble(struct hub *hub, struct hub_trouble *trouble, const char *format, ...) {
	char text[512];
	va_list args;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	if (!trouble->text) {
		LIST_INSERT_HEAD(&hub->troubles, trouble, entry);
	}
	free(trouble->text);
	trouble->text = alloc_string(text);
}

void hub_clear_trouble(struct hub_trouble *trouble) {
	if (trouble->text) {
		LIST_REMOVE(trouble, entry);
	}
	free(trouble->text);
	trouble->text = NULL;
}
