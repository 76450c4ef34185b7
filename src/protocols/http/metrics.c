// The daemon's status in Prometheus's text format. A display's name needs no escaping.
#include <inttypes.h>

#include "api/counters.h"
#include "protocols/http/routes.h"

#define CONTENT_TYPE "text/plain; version=0.0.4; charset=utf-8"

static void add_family(struct buffer *out, const char *name, const char *type, const char *help) {
	buffer_add_format(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void add_daemon(struct buffer *out, const struct hub *hub) {
	add_family(out, "poled_build_info", "gauge", "The version of poled.");
	buffer_add_string(out, "poled_build_info{version=\"" PACKAGE_VERSION "\"} 1\n");
	add_family(out, "poled_uptime_seconds", "gauge", "Time since poled started.");
	buffer_add_format(out, "poled_uptime_seconds %.3f\n",
			  (double)(clock_steady() - hub->started) / SECOND);
	add_family(out, "poled_clients", "gauge", "Open connections, on all listeners.");
	buffer_add_format(out, "poled_clients %zu\n", hub->clients);
}

static void add_states(struct buffer *out, const struct selection *displays) {
	static const enum port_state states[] = {PORT_OPEN, PORT_BLOCKED, PORT_ABSENT};
	add_family(out, "poled_display_state", "gauge", "1 for the state that the display is in.");
	for (size_t i = 0; i < displays->count; i++) {
		struct display *display = displays->items[i];
		display_check_port(display);
		for (size_t j = 0; j < COUNT_OF(states); j++) {
			buffer_add_format(out,
					  "poled_display_state{display=\"%s\",state=\"%s\"} %d\n",
					  display_name(display), port_state_name(states[j]),
					  display_get_status(display).state == states[j]);
		}
	}
}

static void add_queues(struct buffer *out, const struct selection *displays) {
	add_family(out, "poled_jobs_queued", "gauge", "Jobs that wait or are being sent.");
	for (size_t i = 0; i < displays->count; i++) {
		const struct display *display = displays->items[i];
		size_t count = 0;
		for (const struct job *job = NULL; (job = display_next_job(display, job));) {
			count++;
		}
		buffer_add_format(out, "poled_jobs_queued{display=\"%s\"} %zu\n",
				  display_name(display), count);
	}
}

static void add_counter(struct buffer *out, enum counter counter,
			const struct selection *displays) {
	const char *name = counter_names[counter].metric;
	add_family(out, name, "counter", counter_names[counter].help);
	for (size_t i = 0; i < displays->count; i++) {
		uint64_t value = counter_value(displays->items[i], counter);
		buffer_add_format(out, "%s{display=\"%s\"} ", name,
				  display_name(displays->items[i]));
		if (counter == COUNTER_BLOCKED) {
			buffer_add_format(out, "%.3f\n", (double)value / SECOND);
		} else {
			buffer_add_format(out, "%" PRIu64 "\n", value);
		}
	}
}

void serve_metrics(struct exchange *exchange) {
	struct selection displays;
	if (!exchange_select(exchange, &displays)) {
		return;
	}
	struct buffer text = {0};
	add_daemon(&text, exchange->session.hub);
	add_states(&text, &displays);
	add_queues(&text, &displays);
	for (enum counter counter = 0; counter < COUNTER_COUNT; counter++) {
		add_counter(&text, counter, &displays);
	}
	exchange_send(exchange, HTTP_OK, CONTENT_TYPE, text.data, text.length);
	buffer_finish(&text);
	selection_finish(&displays);
}
