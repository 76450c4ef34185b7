#include "port/simulated.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/log.h"
#include "loop/timer.h"
#include "port/transport.h"
#include "sim/receiver.h"

struct simulated {
	struct transport transport;
	struct transport_host *host;
	struct sim *sim;
	struct receiver *receiver;
	struct buffer replies;
	struct timer timer;
};

struct sim_options profile_sim_options(const struct profile *profile) {
	const struct repertoire *repertoire = &profile->abilities.repertoire;
	bool has_glyphs = repertoire->glyph_slots > 0;
	return (struct sim_options){
		.set = profile->driver->name,
		.model = profile->model->name,
		.columns = profile->abilities.columns,
		.rows = profile->abilities.rows,
		.pass_through = profile->printer,
		.pages = repertoire->pages,
		.page_count = repertoire->pages[0].codepage ? repertoire->page_count : 0,
		.glyph_format = has_glyphs ? glyph_format_names[profile->glyph_format] : NULL,
		.glyph_slots = (unsigned)repertoire->glyph_slots,
		.punctuation = repertoire->punctuation,
	};
}

static void on_decoded(void *context, const uint8_t *bytes MAYBE_UNUSED, size_t length MAYBE_UNUSED,
		       enum sim_verdict verdict, const char *name) {
	struct simulated *simulated = context;
	if (verdict == SIM_UNDEFINED) {
		log_debug(simulated->host->display, "the simulated display skipped: %s", name);
	}
}

// Replies wait for the timer, so that none arrives inside a call of the port's.
static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	struct simulated *simulated = context;
	buffer_add(&simulated->replies, bytes, length);
	timer_set(&simulated->timer, 0);
}

static void on_timer(void *context) {
	struct simulated *simulated = context;
	timer_set(&simulated->timer, receiver_run(simulated->receiver, clock_steady()));
	if (simulated->replies.length > 0) {
		simulated->host->received(simulated->host, simulated->replies.data,
					  simulated->replies.length);
		simulated->replies.length = 0;
	}
}

static void simulated_close(struct transport *transport) {
	struct simulated *simulated = CONTAINER_OF(transport, struct simulated, transport);
	timer_finish(&simulated->timer);
	receiver_destroy(simulated->receiver);
	sim_destroy(simulated->sim);
	buffer_finish(&simulated->replies);
	free(simulated);
}

static ssize_t simulated_write(struct transport *transport, const uint8_t *bytes, size_t length) {
	struct simulated *simulated = CONTAINER_OF(transport, struct simulated, transport);
	usec_t now = clock_steady();
	receiver_send(simulated->receiver, bytes, length, now);
	// One wake-up after the last byte has arrived is enough, and far cheaper than one for each.
	usec_t arrived =
		now + (usec_t)(length + 16) * port_settings_byte_time(simulated->host->settings);
	timer_set(&simulated->timer, simulated->replies.length > 0 ? now : arrived);
	return (ssize_t)length;
}

static int simulated_modem(struct transport *transport) {
	struct simulated *simulated = CONTAINER_OF(transport, struct simulated, transport);
	receiver_run(simulated->receiver, clock_steady());
	return receiver_ready(simulated->receiver) ? MODEM_DSR | MODEM_CTS : 0;
}

static const struct transport_ops simulated_ops = {
	.close = simulated_close,
	.write = simulated_write,
	.modem = simulated_modem,
};

static struct transport *simulated_open(struct transport_host *host, struct trouble *trouble) {
	struct simulated *simulated = alloc_zeroed(sizeof(*simulated));
	struct sim_hooks hooks = {
		.context = simulated, .decoded = on_decoded, .replied = on_replied};
	struct error error;
	struct sim_options options = profile_sim_options(host->profile);
	simulated->sim = sim_create(&options, &hooks, &error);
	if (!simulated->sim) {
		trouble_set(trouble, NULL, "cannot simulate this display: %.256s", error.message);
		free(simulated);
		return NULL;
	}
	simulated->transport.ops = &simulated_ops;
	simulated->host = host;
	simulated->receiver =
		receiver_create(simulated->sim, port_settings_byte_time(host->settings));
	timer_init(&simulated->timer, host->loop, on_timer, simulated);
	return &simulated->transport;
}

const struct transport_kind transport_sim = {
	.scheme = "sim",
	.is_simulated = true,
	.open = simulated_open,
};
