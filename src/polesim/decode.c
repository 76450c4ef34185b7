#include "polesim/decode.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "polesim/glass_draw.h"
#include "polesim/glass_json.h"
#include "polesim/output.h"

#define INPUT_MAX_MIB 16
#define HEX_BYTES_A_LINE 8

static const char *const verdict_names[] = {
	[SIM_TEXT] = "text",
	[SIM_COMMAND] = "command",
	[SIM_IGNORED] = "ignored",
	[SIM_UNDEFINED] = "undefined",
};

// A command, or a run of text.
struct entry {
	size_t offset, length;
	enum sim_verdict verdict;
	struct buffer name;
};

struct listing {
	struct buffer input, printed, replied, out;
	json_object *commands; // NULL unless the output is JSON.
	struct entry last;     // It is not listed yet, because more text may join it.
};

static void list_as_json(struct listing *listing, struct entry *entry) {
	json_object *command = json_object_new_object();
	struct buffer hex = {0};
	buffer_add_hex(&hex, listing->input.data + entry->offset, entry->length);
	glass_json_add_number(command, "offset", entry->offset);
	json_object_object_add(command, "hex", glass_json_take_string(&hex));
	json_object_object_add(command, "name", glass_json_take_string(&entry->name));
	json_object_object_add(command, "verdict",
			       json_object_new_string(verdict_names[entry->verdict]));
	json_object_array_add(listing->commands, command);
}

static void list_as_text(struct listing *listing, struct entry *entry) {
	struct buffer *out = &listing->out;
	if (entry->verdict == SIM_IGNORED || entry->verdict == SIM_UNDEFINED) {
		buffer_add_format(&entry->name, " (%s)", verdict_names[entry->verdict]);
	}
	for (size_t at = 0; at < entry->length; at += HEX_BYTES_A_LINE) {
		size_t count = MIN(entry->length - at, HEX_BYTES_A_LINE);
		buffer_add_format(out, "%6zu  ", entry->offset + at);
		buffer_add_hex(out, listing->input.data + entry->offset + at, count);
		if (at == 0) {
			int padding = (int)((HEX_BYTES_A_LINE - count) * strlen("00 "));
			buffer_add_format(out, "%*s  %s", padding, "", buffer_string(&entry->name));
		}
		buffer_add_string(out, "\n");
	}
}

static void list_last(struct listing *listing) {
	if (listing->last.length > 0) {
		(listing->commands ? list_as_json : list_as_text)(listing, &listing->last);
	}
	buffer_finish(&listing->last.name);
}

static void on_decoded(void *context, const uint8_t *bytes, size_t length, enum sim_verdict verdict,
		       const char *name) {
	struct listing *listing = context;
	struct entry *last = &listing->last;
	// Find the command's offset. Only the printer's bytes can lie between it and the last one.
	size_t end = last->offset + last->length;
	const uint8_t *found =
		memmem(listing->input.data + end, listing->input.length - end, bytes, length);
	if (!found) {
		return;
	}
	size_t offset = (size_t)(found - listing->input.data);
	if (verdict == SIM_TEXT && last->verdict == SIM_TEXT && last->length > 0 && offset == end) {
		last->name.length--; // Drop the closing quote, so that the text goes on.
		buffer_add_string(&last->name, strchr(name, '"') + 1);
		last->length += length;
		return;
	}
	list_last(listing);
	*last = (struct entry){.offset = offset, .length = length, .verdict = verdict};
	buffer_add_string(&last->name, name);
}

static void on_printed(void *context, const uint8_t *bytes, size_t length) {
	buffer_add(&((struct listing *)context)->printed, bytes, length);
}

static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	buffer_add(&((struct listing *)context)->replied, bytes, length);
}

static bool read_stream(FILE *file, const char *name, struct buffer *input, struct error *error) {
	uint8_t chunk[BUFSIZ];
	size_t count;
	while ((count = fread(chunk, 1, sizeof(chunk), file)) > 0) {
		buffer_add(input, chunk, count);
		if (input->length > (size_t)INPUT_MAX_MIB << 20) {
			return error_set(error, "%s is larger than %d MiB", name, INPUT_MAX_MIB);
		}
	}
	return !ferror(file) || error_set(error, "cannot read %s: %s", name, strerror(errno));
}

static bool read_input(const char *path, struct buffer *input, struct error *error) {
	if (strcmp(path, "-") == 0) {
		return read_stream(stdin, "stdin", input, error);
	}
	FILE *file = fopen(path, "re");
	if (!file) {
		return error_set(error, "cannot read %s: %s", path, strerror(errno));
	}
	bool ok = read_stream(file, path, input, error);
	fclose(file);
	return ok;
}

static void add_hex(json_object *object, const char *key, const struct buffer *bytes) {
	struct buffer hex = {0};
	buffer_add_hex(&hex, bytes->data, bytes->length);
	json_object_object_add(object, key, glass_json_take_string(&hex));
}

static void summarise(struct listing *listing, const struct sim *sim) {
	if (listing->commands) {
		json_object *state = glass_json(sim, listing->printed.length);
		json_object_object_add(state, "commands", json_object_get(listing->commands));
		add_hex(state, "printer", &listing->printed);
		add_hex(state, "replies", &listing->replied);
		glass_json_take_line(state, &listing->out);
		return;
	}
	glass_draw(sim_glass(sim), false, &listing->out);
	buffer_add_format(&listing->out, "bytes %zu, undefined %" PRIu64 ", printed %zu\n",
			  listing->input.length, sim_counters(sim)->undefined,
			  listing->printed.length);
}

static bool save_printed(const char *path, const struct buffer *printed, struct error *error) {
	FILE *file;
	bool ok = polesim_output_open(path, &file, error) &&
		  polesim_output_write(file, path, printed, error);
	if (file) {
		fclose(file);
	}
	return ok;
}

static bool decode(const struct polesim_options *options, struct listing *listing, struct sim *sim,
		   struct error *error) {
	if (!read_input(options->decode, &listing->input, error)) {
		return false;
	}
	sim_feed(sim, listing->input.data, listing->input.length);
	sim_flush(sim);
	list_last(listing);
	summarise(listing, sim);
	return save_printed(options->printer_file, &listing->printed, error) &&
	       polesim_output_write(stdout, "stdout", &listing->out, error);
}

int polesim_decode(const struct polesim_options *options) {
	struct listing listing = {.commands = options->json ? json_object_new_array() : NULL};
	struct sim_hooks hooks = {&listing, on_decoded, on_printed, on_replied};
	struct error error;
	struct sim *sim = sim_create(&options->sim, &hooks, &error);
	int status = POLESIM_EXIT_USAGE;
	if (sim && decode(options, &listing, sim, &error)) {
		status = sim_counters(sim)->undefined ? EXIT_FAILURE : EXIT_SUCCESS;
	} else {
		polesim_output_error(&error);
	}
	sim_destroy(sim);
	json_object_put(listing.commands);
	buffer_finish(&listing.input);
	buffer_finish(&listing.printed);
	buffer_finish(&listing.replied);
	buffer_finish(&listing.out);
	return status;
}
