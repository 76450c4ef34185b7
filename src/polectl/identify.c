#include "polectl/identify.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/model.h"
#include "drivers/probe.h"
#include "polectl/direct_port.h"

static const char warning[] =
	"This sends text and commands of many kinds to %s, and asks what the glass shows.\n"
	"\n"
	"  - Be sure that it is the display's port. A scale or a card reader could act on them.\n"
	"  - Unplug any printer and cash drawer from the display, and stop poled if it uses the "
	"port.\n"
	"  - Nothing is sent that a manual says is stored in the unit. But at a wrong rate the "
	"unit\n"
	"    receives noise, and noise can be any command.\n"
	"  - Switch the unit off and on now, and again whenever it seems stuck.\n"
	"\n"
	"Go on? [y/N] ";

// The most likely come first, because each wrong one sends the unit noise.
static const struct line_setting {
	unsigned baud;
	const char *framing;
} line_settings[] = {
	{9600, "8N1"},	{9600, "8O1"},	{2400, "8N1"},	{19200, "8N1"}, {4800, "8N1"},
	{9600, "8E1"},	{9600, "7E1"},	{9600, "7O1"},	{38400, "8N1"}, {115200, "8N1"},
	{57600, "8N1"}, {19200, "8O1"}, {19200, "8E1"}, {19200, "7E1"}, {19200, "7O1"},
	{1200, "8N1"},	{600, "8N1"},	{300, "8N1"},
};

enum answer { ANSWER_NO, ANSWER_YES, ANSWER_AGAIN, ANSWER_STOP };

struct search {
	struct port_settings settings;
	struct direct_port port;
	const struct line_setting *line; // NULL for a port that has no line settings.
	bool hides_plain_text;
	const struct driver *driver;
	struct error error; // Why the search stopped.
};

// One thing to send, and what to ask about it.
struct trial {
	struct bytes reset;
	usec_t reset_time;
	struct buffer bytes, question;
};

static enum answer read_answer(struct error *error) {
	char *line = NULL;
	size_t size = 0;
	int letter = getline(&line, &size, stdin) < 0 ? 'q'
						      : tolower((uint8_t)line[strspn(line, " \t")]);
	free(line);
	switch (letter) {
	case 'y':
		return ANSWER_YES;
	case 'n':
	case '\r':
	case '\n':
		return ANSWER_NO;
	case 'q':
		error_format(error, ERROR_CANCELLED, "stopped before the unit was identified");
		return ANSWER_STOP;
	default:
		return ANSWER_AGAIN;
	}
}

// Sends the trial and asks its question, as often as the person wants. Frees the trial's buffers.
static enum answer run_trial(struct search *search, struct trial *trial) {
	enum answer answer = ANSWER_AGAIN;
	while (answer == ANSWER_AGAIN) {
		if (direct_port_send(&search->port, trial->reset.data, trial->reset.length,
				     trial->reset_time, &search->error) &&
		    direct_port_send(&search->port, trial->bytes.data, trial->bytes.length, 0,
				     &search->error)) {
			fprintf(stderr, "%s [y/N/again/quit] ", buffer_string(&trial->question));
			answer = read_answer(&search->error);
		} else {
			answer = ANSWER_STOP;
		}
	}
	buffer_finish(&trial->bytes);
	buffer_finish(&trial->question);
	return answer;
}

static enum answer try_line(struct search *search, const struct line_setting *line) {
	search->line = line;
	search->settings.baud = line->baud;
	search->settings.data_bits = (unsigned)(line->framing[0] - '0');
	search->settings.parity = line->framing[1];
	direct_port_open(&search->port, &search->settings);
	char label[16];
	snprintf(label, sizeof(label), "%u %s", line->baud, line->framing);

	struct trial plain = {0}, wrapped = {0};
	probe_add_plain_label(&plain.bytes, label);
	buffer_add_format(&plain.question, "Can you read \"%s\" on the glass?", label);
	enum answer answer = run_trial(search, &plain);
	search->hides_plain_text = answer == ANSWER_NO;
	if (answer != ANSWER_NO) {
		return answer;
	}
	probe_add_wrapped_label(&wrapped.bytes, label);
	buffer_add_format(&wrapped.question, "  And now, \"%s\" or just \"%u\"?", label,
			  line->baud);
	return run_trial(search, &wrapped);
}

static bool find_line(struct search *search) {
	// A port such as tcp: or usb: has no rate that could be set from here.
	if (search->settings.kind->lacks_modem_lines) {
		direct_port_open(&search->port, &search->settings);
		return true;
	}
	fputs("\nStep 1 of 2: the line settings. Enter alone means no.\n", stderr);
	for (size_t i = 0; i < COUNT_OF(line_settings); i++) {
		enum answer answer = try_line(search, &line_settings[i]);
		if (answer != ANSWER_NO) {
			return answer == ANSWER_YES;
		}
	}
	return error_set(&search->error,
			 "no line setting was readable; check the unit's power and its cable");
}

static enum answer try_driver(struct search *search, const struct driver *driver) {
	struct probe_screen screen = probe_pattern(driver);
	struct trial trial = {.reset = driver->reset,
			      .reset_time = driver->models->reset_ms * MILLISECOND};
	probe_add_pattern(&trial.bytes, driver);
	buffer_add_format(&trial.question, "\n  |%s|\n  |%s|\nDoes the glass show %s?",
			  screen.rows[0], screen.rows[1],
			  driver->digits ? "this number" : "exactly this, and nothing else");
	search->driver = driver;
	return run_trial(search, &trial);
}

static bool find_driver(struct search *search) {
	fprintf(stderr, "\n%s command set. On a larger glass, look at its top left part.\n",
		search->line ? "Step 2 of 2: the" : "The");
	for (size_t i = 0; probe_driver_at(i); i++) {
		const struct driver *driver = probe_driver_at(i);
		if ((search->hides_plain_text && !driver->hides_plain_text) ||
		    (search->settings.data_bits < 8 && driver->needs_8_bits)) {
			continue;
		}
		enum answer answer = try_driver(search, driver);
		if (answer != ANSWER_NO) {
			return answer == ANSWER_YES;
		}
	}
	return error_set(&search->error, "the unit speaks none of poled's command sets; if it has "
					 "switches, set them to another and try again");
}

static enum polectl_exit print_section(const struct search *search) {
	struct buffer section = {0}, models = {0};
	fputs("\nSwitch the unit off and on, and put this into poled.conf:\n\n", stderr);
	buffer_add_format(&section, "[display lane1]\nport = %s\ndriver = %s\n",
			  search->settings.name, search->driver->name);
	if (search->line) {
		buffer_add_format(&section, "baud = %u\nframing = %s\n", search->line->baud,
				  search->line->framing);
	}
	if (search->driver->models[1].name) {
		model_list(search->driver, &models);
		buffer_add_format(&section,
				  "# If you know the unit, name it: %s\nmodel = generic\n",
				  buffer_string(&models));
		buffer_finish(&models);
	}
	return polectl_write(&section);
}

static bool get_consent(struct search *search) {
	fprintf(stderr, warning, search->settings.name);
	return read_answer(&search->error) == ANSWER_YES ||
	       error_set(&search->error, "nothing was sent");
}

enum polectl_exit polectl_identify(const char *port_name) {
	struct search search = {0};
	port_settings_init(&search.settings);
	// An unknown cable may not carry the unit's ready signal.
	search.settings.flow = FLOW_NONE;

	enum polectl_exit status;
	if (!port_settings_set_name(&search.settings, port_name, &search.error)) {
		status = polectl_fail(POLECTL_USAGE, &search.error);
	} else if (search.settings.kind->is_simulated) {
		error_format(&search.error, ERROR_BAD_REQUEST,
			     "identify needs a unit's port; polesim --link makes one to try it on");
		status = polectl_fail(POLECTL_USAGE, &search.error);
	} else if (get_consent(&search) && find_line(&search) && find_driver(&search)) {
		status = print_section(&search);
	} else {
		status = polectl_fail(POLECTL_REFUSED, &search.error);
	}
	direct_port_close(&search.port);
	port_settings_finish(&search.settings);
	return status;
}
