#include "polesim/decode.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "polesim/glass_draw.h"
#include "polesim/glass_json.h"
#include "polesim/output.h"

#define INPUT_MAX (16 << 20)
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
	json_object *command = json_append_object(listing->commands);
	json_set_number(command, "offset", entry->offset);
	json_set_hex(command, "hex", listing->input.data + entry->offset, entry->length);
	json_set_string(command, "name", buffer_string(&entry->name));
	json_set_string(command, "verdict", verdict_names[entry->verdict]);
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

static void summarise(struct listing *listing, const struct sim *sim) {
	if (listing->commands) {
		json_object *state = glass_json(sim, listing->printed.length);
		json_set(state, "commands", json_object_get(listing->commands));
		json_set_hex(state, "printer", listing->printed.data, listing->printed.length);
		json_set_hex(state, "replies", listing->replied.data, listing->replied.length);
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
	if (!file_read_argument(options->decode, INPUT_MAX, &listing->input, error)) {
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
