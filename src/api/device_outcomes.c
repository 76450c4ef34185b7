#include "api/device_outcomes.h"

const unsigned pte105_bauds[PTE105_BAUD_COUNT] = {9600, 4800, 2400, 1200, 600, 300};
const char *const pte105_sets[] = {"cd5220", "epson", NULL};

void keep_macro(struct display *display, const struct job *job) {
	display_macro(display)->length = 0;
	buffer_add(display_macro(display), job->argument.data, job->argument.length);
}

void follow_attention(struct display *display, const struct job *job) {
	display_set_attention(display, (const char *)job->argument.data);
}

void follow_baud(struct display *display, const struct job *job) {
	struct display_settings settings = *display_settings(display);
	settings.port.baud = pte105_bauds[job->choice];
	display_configure(display, &settings);
}

void follow_command_set(struct display *display, const struct job *job) {
	struct display_settings settings = *display_settings(display);
	struct error unused;
	profile_init(&settings.profile, model_find(driver_find(pte105_sets[job->choice]),
						   settings.profile.model->name));
	profile_set_size(&settings.profile, display_scene(display)->abilities->columns,
			 display_scene(display)->abilities->rows, &unused);
	display_configure(display, &settings);
}

void answer_identify(json_object *reply, const struct job *job,
		     const struct display *display MAYBE_UNUSED) {
	json_set_hex(reply, "hex", job->answer.data, job->answer.length);
	if (job->choice == IDENTITY_TEXT) {
		struct buffer text = {0};
		unicode_add_printable(&text, (const char *)job->answer.data, job->answer.length);
		json_set_string(reply, "text", buffer_string(&text));
		buffer_finish(&text);
	} else {
		json_set_number(reply, "value", job->answer.data[0]);
	}
}

void answer_read_back(json_object *reply, const struct job *job, const struct display *display) {
	unsigned columns = display_scene(display)->abilities->columns;
	json_object *lines = json_set_array(reply, "lines");
	for (size_t start = 0; start < job->answer.length; start += columns) {
		struct buffer line = {0};
		for (size_t i = start; i < MIN(start + columns, job->answer.length); i++) {
			unicode_add(&line, display_character(display, job->answer.data[i]));
		}
		json_append(lines, json_string(buffer_string(&line)));
		buffer_finish(&line);
	}
	json_set_hex(reply, "hex", job->answer.data, job->answer.length);
}
