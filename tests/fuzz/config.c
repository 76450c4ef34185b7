// The configuration. A refusal names the file; a file as Windows saves it means the same; and the
// displays of one that is accepted can draw their idle and goodbye screens.
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/alloc.h"
#include "daemon/config.h"
#include "fuzz/support/rig.h"

#define FILE_NAME "poled.conf"

// In place of the C library's, which may ask a directory service.
struct group *getgrnam(const char *name) {
	static struct group dialout = {.gr_gid = 20};
	return strcmp(name, "dialout") == 0 ? &dialout : NULL;
}

// No path in the input is opened: each token file is one in memory, which holds the first value.
static void divert_token_files(struct sections *sections, int file) {
	for (size_t i = 0; i < sections->count; i++) {
		for (size_t j = 0; j < sections->items[i].count; j++) {
			struct entry *entry = &sections->items[i].entries[j];
			if (strcmp(entry->key, "token_file") != 0) {
				continue;
			}
			if (lseek(file, 0, SEEK_END) == 0) {
				REQUIRE(write(file, entry->value, strlen(entry->value)) >= 0,
					"no memory");
			}
			free(entry->value);
			entry->value = alloc_format("/proc/self/fd/%d", file);
		}
	}
}

// Finishes `text`.
static bool load(struct config *config, struct buffer *text, struct error *error) {
	struct sections sections = {.file = FILE_NAME};
	int file = memfd_create("token", MFD_CLOEXEC);
	struct findings findings = {0};
	sections_parse(&sections, text, &findings);
	divert_token_files(&sections, file);
	bool valid =
		config_build(config, &sections, &findings) || findings_summarize(&findings, error);
	for (size_t i = 0; i < findings.count; i++) {
		REQUIRE(strncmp(findings.items[i].text, FILE_NAME ":", strlen(FILE_NAME ":")) == 0,
			"a finding does not name the file: %s", findings.items[i].text);
	}
	findings_finish(&findings);
	close(file);
	sections_finish(&sections);
	buffer_finish(text);
	return valid;
}

static bool is_plain_text(const uint8_t *data, size_t size) {
	for (size_t i = 0; i < size; i++) {
		if (data[i] == '\0' || data[i] == '\r' || data[i] > '~') {
			return false;
		}
	}
	return size > 0;
}

static void add_as_utf16_with_crlf(struct buffer *out, const uint8_t *data, size_t size) {
	BUFFER_ADD(out, 0xff, 0xfe);
	for (size_t i = 0; i < size; i++) {
		if (data[i] == '\n') {
			BUFFER_ADD(out, '\r', 0);
		}
		BUFFER_ADD(out, data[i], 0);
	}
}

static void require_same(const struct config *a, const struct config *b) {
	REQUIRE(a->display_count == b->display_count && a->listener_count == b->listener_count,
		"the sections differ in UTF-16");
	for (size_t i = 0; i < a->display_count; i++) {
		const struct display_settings *x = &a->displays[i], *y = &b->displays[i];
		REQUIRE(port_settings_equal(&x->port, &y->port) &&
				profile_equal(&x->profile, &y->profile) &&
				layer_equal(&x->idle, &y->idle) &&
				layer_equal(&x->goodbye, &y->goodbye),
			"display %s differs in UTF-16", x->name);
	}
	for (size_t i = 0; i < a->listener_count; i++) {
		REQUIRE(listener_settings_equal(&a->listeners[i], &b->listeners[i]),
			"listener %s differs in UTF-16", a->listeners[i].name);
	}
}

static void serve(struct config *config) {
	struct rig rig;
	rig_init_from(&rig, config->displays, MIN(config->display_count, RIG_DISPLAYS_MAX));
	rig_run(&rig, SECOND / 2);
	for (size_t i = 0; i < rig.hub.display_count; i++) {
		display_stop(rig.hub.displays[i]);
	}
	rig_run(&rig, SECOND / 2);
	rig_finish(&rig);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	struct config config, twin;
	struct error error = {0}, twin_error = {0};
	struct buffer text = {0};
	buffer_add(&text, data, size);
	bool valid = load(&config, &text, &error);
	if (is_plain_text(data, size)) {
		add_as_utf16_with_crlf(&text, data, size);
		bool twin_valid = load(&twin, &text, &twin_error);
		REQUIRE(valid ? twin_valid
			      : !twin_valid && !strcmp(error.message, twin_error.message),
			"\"%s\", but in UTF-16 \"%s\"", error.message, twin_error.message);
		if (valid) {
			require_same(&config, &twin);
		}
		config_finish(&twin);
	}
	if (valid) {
		serve(&config);
	}
	config_finish(&config);
	return 0;
}
