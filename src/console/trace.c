#include "console/trace.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "sim/sim.h"
#include "text/unicode.h"

#define TEXT_BYTES_A_LINE 8

struct trace {
	LIST_ENTRY(trace) entry;
	char *display, *driver;
	struct sim *sim;
	struct buffer *out;
	struct buffer text; // a run of characters that is not on a line yet
};

static void add_line(struct trace *trace, const uint8_t *bytes, size_t length, const char *name) {
	struct buffer hex = {0}, line = {0};
	buffer_add_hex(&hex, bytes, length);
	buffer_add_format(&line, "%s > %-23s %s", trace->display, buffer_string(&hex), name);
	unicode_add_printable(trace->out, (const char *)line.data, line.length);
	buffer_add_string(trace->out, "\n");
	buffer_finish(&hex);
	buffer_finish(&line);
}

static void end_text(struct trace *trace) {
	if (trace->text.length == 0) {
		return;
	}
	struct buffer name = {0};
	buffer_add_format(&name, "text \"%s\"", buffer_string(&trace->text));
	add_line(trace, trace->text.data, trace->text.length, buffer_string(&name));
	buffer_finish(&name);
	trace->text.length = 0;
}

static void on_decoded(void *context, const uint8_t *bytes, size_t length, enum sim_verdict verdict,
		       const char *name) {
	struct trace *trace = context;
	bool is_plain = verdict == SIM_TEXT && length == 1 && bytes[0] >= ' ' && bytes[0] <= '~';
	if (!is_plain || trace->text.length == TEXT_BYTES_A_LINE) {
		end_text(trace);
	}
	if (is_plain) {
		buffer_add(&trace->text, bytes, length);
	} else {
		add_line(trace, bytes, length, name);
	}
}

static struct trace *trace_of(struct traces *traces, json_object *event) {
	const char *display = json_get_string(event, "display"),
		   *driver = json_get_string(event, "driver");
	struct trace *trace;
	LIST_FOREACH(trace, traces, entry) {
		if (strcmp(trace->display, display) == 0 && strcmp(trace->driver, driver) == 0) {
			return trace;
		}
	}
	trace = alloc_zeroed(sizeof(*trace));
	trace->display = alloc_string(display);
	trace->driver = alloc_string(driver);
	struct sim_options options = {
		.set = driver, .model = json_get_string(event, "model"), .lenient = true};
	struct error unknown_set;
	trace->sim = sim_create(&options, &(struct sim_hooks){trace, .decoded = on_decoded},
				&unknown_set);
	LIST_INSERT_HEAD(traces, trace, entry);
	return trace;
}

void traces_add(struct traces *traces, json_object *event, struct buffer *out) {
	struct trace *trace = trace_of(traces, event);
	struct buffer bytes = {0};
	for (const char *hex = json_get_string(event, "hex"); strlen(hex) >= 2;
	     hex += hex[2] ? 3 : 2) {
		BUFFER_ADD(&bytes, (uint8_t)strtoul(hex, NULL, 16));
	}
	trace->out = out;
	if (trace->sim) {
		sim_feed(trace->sim, bytes.data, bytes.length);
		end_text(trace);
	} else {
		add_line(trace, bytes.data, bytes.length, ""); // a newer daemon's set
	}
	buffer_finish(&bytes);
}

void traces_finish(struct traces *traces) {
	for (struct trace *trace = LIST_FIRST(traces), *next; trace; trace = next) {
		next = LIST_NEXT(trace, entry);
		if (trace->sim) {
			sim_destroy(trace->sim);
		}
		buffer_finish(&trace->text);
		free(trace->display);
		free(trace->driver);
		free(trace);
	}
	LIST_INIT(traces);
}
