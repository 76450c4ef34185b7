// The reply to `status` in Prometheus's text format. A display's name needs no escaping.
#include <string.h>

#include "protocols/http/routes.h"

#define CONTENT_TYPE "text/plain; version=0.0.4; charset=utf-8"

static const char *const states[] = {"open", "blocked", "absent"};

static const struct counter {
	const char *name, *key, *help;
} counters[] = {
	{"poled_sent_bytes_total", "bytes", "Bytes written to the port."},
	{"poled_received_bytes_total", "bytes_received", "Bytes read from the port."},
	{"poled_updates_total", "updates", "Changes that clients asked for."},
	{"poled_frames_drawn_total", "frames_drawn", "Frames that were sent whole."},
	{"poled_frames_superseded_total", "frames_superseded",
	 "Frames that a newer one replaced before they were sent whole."},
	{"poled_refreshes_total", "refreshes", "Healing repaints."},
	{"poled_blocked_seconds_total", "blocked_seconds", "Time that flow control held the line."},
	{"poled_reconnects_total", "reconnects", "Times that the port was opened again."},
	{"poled_jobs_done_total", "jobs_done", "Jobs that left the port whole."},
	{"poled_jobs_failed_total", "jobs_failed", "Jobs that were cut, cancelled or timed out."},
	{"poled_legacy_skipped_total", "legacy_skipped", "Unknown sequences in legacy input."},
};

static void add_family(struct buffer *out, const char *name, const char *type, const char *help) {
	buffer_add_format(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void add_daemon(struct buffer *out, json_object *status) {
	add_family(out, "poled_build_info", "gauge", "The version of poled.");
	buffer_add_format(out, "poled_build_info{version=\"%s\"} 1\n",
			  json_get_string(status, "version"));
	add_family(out, "poled_uptime_seconds", "gauge", "Time since poled started.");
	buffer_add_format(out, "poled_uptime_seconds %s\n", json_get_string(status, "uptime"));
	add_family(out, "poled_clients", "gauge", "Open connections, on all listeners.");
	buffer_add_format(out, "poled_clients %s\n", json_get_string(status, "clients"));
}

static void add_states(struct buffer *out, json_object *displays) {
	add_family(out, "poled_display_state", "gauge", "1 for the state that the display is in.");
	for (size_t i = 0; i < json_length(displays); i++) {
		json_object *display = json_object_array_get_idx(displays, i);
		for (size_t j = 0; j < COUNT_OF(states); j++) {
			buffer_add_format(
				out, "poled_display_state{display=\"%s\",state=\"%s\"} %d\n",
				json_get_string(display, "name"), states[j],
				strcmp(json_get_string(display, "state"), states[j]) == 0);
		}
	}
}

static void add_queues(struct buffer *out, json_object *displays) {
	add_family(out, "poled_jobs_queued", "gauge", "Jobs that wait or are being sent.");
	for (size_t i = 0; i < json_length(displays); i++) {
		json_object *display = json_object_array_get_idx(displays, i);
		buffer_add_format(out, "poled_jobs_queued{display=\"%s\"} %zu\n",
				  json_get_string(display, "name"),
				  json_length(json_get(display, "jobs")));
	}
}

static void add_counter(struct buffer *out, const struct counter *counter, json_object *displays) {
	add_family(out, counter->name, "counter", counter->help);
	for (size_t i = 0; i < json_length(displays); i++) {
		json_object *display = json_object_array_get_idx(displays, i);
		buffer_add_format(out, "%s{display=\"%s\"} %s\n", counter->name,
				  json_get_string(display, "name"),
				  json_get_string(json_get(display, "counters"), counter->key));
	}
}

static void answer(struct exchange *exchange, json_object *status) {
	if (!json_get_bool(status, "ok")) {
		exchange_relay(exchange, status);
		return;
	}
	json_object *displays = json_get(status, "displays");
	struct buffer text = {0};
	add_daemon(&text, status);
	add_states(&text, displays);
	add_queues(&text, displays);
	for (size_t i = 0; i < COUNT_OF(counters); i++) {
		add_counter(&text, &counters[i], displays);
	}
	exchange_send(exchange, HTTP_OK, CONTENT_TYPE, text.data, text.length);
	buffer_finish(&text);
}

void serve_metrics(struct exchange *exchange) {
	exchange_ask(exchange, json_request("status", NULL), answer);
}
