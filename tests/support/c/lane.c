#include "support/c/lane.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/dispatch.h"
#include "base/alloc.h"
#include "port/simulated.h"
#include "support/c/dice.h"
#include "support/c/unit.h"

#define PATIENCE (60 * SECOND)

static struct lane *the_lane;

static void on_cable(void *context) {
	struct lane *lane = context;
	timer_set(&lane->cable, receiver_run(lane->receiver, clock_steady()));
	if (lane->answer.length > 0 && lane->host) {
		lane->host->received(lane->host, lane->answer.data, lane->answer.length);
	}
	lane->answer.length = 0;
}

static void cable_close(struct transport *transport) {
	CONTAINER_OF(transport, struct lane, transport)->host = NULL;
}

static ssize_t cable_write(struct transport *transport, const uint8_t *bytes, size_t length) {
	struct lane *lane = CONTAINER_OF(transport, struct lane, transport);
	usec_t now = clock_steady();
	length = lane->short_writes ? dice_roll(length + 1) : length;
	size_t lost = MIN(lane->bytes_to_lose, length);
	lane->bytes_to_lose -= (unsigned)lost;
	buffer_add(&lane->wire, bytes, length);
	receiver_send(lane->receiver, bytes + lost, length - lost, now);
	lane->quiet_at = MAX(lane->quiet_at, now) +
			 (usec_t)length * port_settings_byte_time(lane->host->settings);
	timer_set(&lane->cable, lane->quiet_at);
	return (ssize_t)length;
}

static int cable_modem(struct transport *transport) {
	struct lane *lane = CONTAINER_OF(transport, struct lane, transport);
	receiver_run(lane->receiver, clock_steady());
	return receiver_ready(lane->receiver) && clock_steady() >= lane->dsr_low_until ? MODEM_DSR
										       : 0;
}

static struct transport *cable_open(struct transport_host *host, struct trouble *trouble) {
	static const struct transport_ops ops = {cable_close, cable_write, .modem = cable_modem};
	if (the_lane->unplugged) {
		trouble_set(trouble, NULL, "unplugged");
		return NULL;
	}
	assert_null(the_lane->host); // like a device server, the cable has no lock
	the_lane->host = host;
	the_lane->opened_while_busy |= !cable_modem(&the_lane->transport);
	the_lane->transport.ops = &ops;
	return &the_lane->transport;
}

static void on_printed(void *context, const uint8_t *bytes, size_t length) {
	struct lane *lane = context;
	buffer_add(&lane->printed, bytes, length);
}

static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	struct lane *lane = context;
	buffer_add(&lane->answer, bytes, length);
	timer_set(&lane->cable, 0);
}

static void on_message(struct session *session, const struct message *message) {
	struct lane *lane = CONTAINER_OF(session, struct lane, session);
	if (lane->heard) {
		json_append(lane->heard, json_object_get(message->json));
	}
	if (message->command) {
		json_object_put(lane->reply);
		lane->reply = json_object_get(message->json);
	}
}

static void install_unit(struct lane *lane, const struct display_settings *settings) {
	struct sim_options options = profile_sim_options(&settings->profile);
	struct sim_hooks hooks = {lane, .printed = on_printed, .replied = on_replied};
	struct error error;
	lane->sim = sim_create(&options, &hooks, &error);
	assert_non_null(lane->sim);
	lane->receiver = receiver_create(lane->sim, port_settings_byte_time(&settings->port));
}

void lane_reload(struct lane *lane, const char *keys) {
	static const struct transport_kind cable = {.open = cable_open};
	struct buffer text = {0};
	struct sections sections = {.file = "lane"};
	struct config config = {0};
	struct error error;
	buffer_add_format(&text, "[display %s]\nport = sim\n%s", lane->name, keys);
	struct findings findings = {0};
	sections_parse(&sections, &text, &findings);
	if (!config_build(&config, &sections, &findings)) {
		findings_summarize(&findings, &error);
		fail_msg("%s", error.message);
		abort();
	}
	config.displays[0].port.kind = &cable;
	if (!lane->sim) {
		install_unit(lane, &config.displays[0]);
	}
	assert_true(service_apply(&lane->service, &config, &error));
	lane->display = lane->service.hub.displays[0];
	config_finish(&config);
	findings_finish(&findings);
	sections_finish(&sections);
	buffer_finish(&text);
}

struct lane *lane_create(const char *keys) {
	struct lane *lane = the_lane = alloc_zeroed(sizeof(*lane));
	lane->name = "lane1";
	lane->policy.access = ACCESS_ADMIN;
	timer_init(&lane->cable, &lane->loop, on_cable, lane);
	service_init(&lane->service, &lane->loop, &lane->inherited);
	session_init(&lane->session, &lane->service.hub, &lane->policy, "local", on_message);
	lane_reload(lane, keys);
	return lane;
}

void lane_destroy(struct lane *lane) {
	session_finish(&lane->session);
	service_finish(&lane->service);
	timer_finish(&lane->cable);
	receiver_destroy(lane->receiver);
	sim_destroy(lane->sim);
	json_object_put(lane->reply);
	json_object_put(lane->heard);
	buffer_finish(&lane->wire);
	buffer_finish(&lane->printed);
	buffer_finish(&lane->answer);
	free(lane);
}

void lane_unplug(struct lane *lane) {
	lane->unplugged = true;
	if (lane->host) {
		lane->host->lost(lane->host, &(struct trouble){.reason = "unplugged"});
	}
}

void lane_change_client(struct lane *lane) {
	session_finish(&lane->session);
	session_init(&lane->session, &lane->service.hub, &lane->policy, "local", on_message);
}

void lane_send(struct lane *lane, const char *request) {
	char *json = alloc_string(request);
	for (char *quote = json; (quote = strchr(quote, '\''));) {
		*quote = '"';
	}
	json_object_put(lane->reply);
	lane->reply = NULL;
	session_handle_text(&lane->session, json, strlen(json));
	free(json);
}

static bool has_reply(void *context) {
	return ((struct lane *)context)->reply;
}

const char *lane_ask(struct lane *lane, const char *request) {
	lane_send(lane, request);
	assert_true(fake_time_pass_until(has_reply, lane, PATIENCE));
	json_object *error = json_get(lane->reply, "error");
	return error ? json_get_string(error, "code") : "ok";
}

static bool is_settled(void *context) {
	const struct lane *lane = context;
	struct display_status status = display_get_status(lane->display);
	return status.state == PORT_OPEN && status.is_settled && lane->cable.deadline == NEVER;
}

bool lane_settle(struct lane *lane, usec_t limit) {
	fake_time_pass(0);
	return fake_time_pass_until(is_settled, lane, limit);
}

const char *lane_glass(struct lane *lane) {
	static char text[1024];
	struct buffer rows = {0};
	assert_true(lane_settle(lane, PATIENCE));
	const struct glass *glass = sim_glass(lane->sim);
	for (unsigned row = 0; row < glass->rows; row++) {
		buffer_add_string(&rows, row ? "|" : "");
		glass_add_row(glass, row, &rows);
	}
	snprintf(text, sizeof(text), "%s", buffer_string(&rows));
	buffer_finish(&rows);
	return text;
}
