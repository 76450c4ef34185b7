// Legacy input: a till writes a command set's bytes to what it takes for a display. A simulated
// one reads them, and its glass is copied to the real one.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "net/connection.h"
#include "protocols/legacy/mirror.h"
#include "protocols/protocols.h"
#include "protocols/spool.h"

// Tills clear and then redraw, so a screen that has lost something is given time to get it back:
// a little if cells went dark, more if a whole row did.
#define SETTLE (2 * MILLISECOND)
#define SETTLE_CELLS (25 * MILLISECOND)
#define SETTLE_ROW (200 * MILLISECOND)
// However the bytes keep coming, the glass is never further behind than this.
#define LAG_MAX (400 * MILLISECOND)
// After this much silence, half a command is taken to be from a till that died.
#define COMMAND_PATIENCE (2 * SECOND)
#define IMAGE_PATIENCE (5 * SECOND)
#define REPLIES_MAX 4096

// One simulated unit serves all the connections, because tills reconnect for every write.
struct legacy {
	struct listener *listener;
	struct session session;
	struct sim *sim;
	struct spool spool;
	struct connection *speaker; // who sent the latest bytes, or NULL

	struct picture shown, drawn;
	usec_t changed_at; // when `drawn` first changed since it was shown, or NEVER
	usec_t settles_at;
	struct timer settle, silence;
	bool kept_out, was_kept_out; // of the screen in hand and the one before, by a claim
};

struct till {
	struct connection connection;
	char peer[INET6_ADDRSTRLEN];
};

static void on_reply(struct session *session, const struct message *message) {
	struct legacy *legacy = CONTAINER_OF(session, struct legacy, session);
	json_object *error = json_get(message->json, "error");
	if (strcmp(json_get_string(error, "code"), error_code_name(ERROR_CLAIMED)) == 0) {
		if (!legacy->kept_out && !legacy->was_kept_out) {
			log_warning(NULL, "listener %s is kept out: %s",
				    legacy->listener->settings.name,
				    json_get_string(error, "message"));
		}
		legacy->kept_out = true;
	} else if (error) {
		log_debug(NULL, "legacy input: %s: %s", message->command,
			  json_get_string(error, "message"));
	}
}

static void publish(void *context) {
	struct legacy *legacy = context;
	legacy->was_kept_out = legacy->kept_out;
	legacy->kept_out = false;
	mirror_send(&legacy->session, &legacy->shown, &legacy->drawn, legacy->was_kept_out);
	legacy->shown = legacy->drawn;
	legacy->changed_at = NEVER;
	timer_set(&legacy->settle, NEVER);
}

static bool loses_row(const struct picture *before, const struct picture *after) {
	return (picture_row_is_blank(after, 0) && !picture_row_is_blank(before, 0)) ||
	       (picture_row_is_blank(after, 1) && !picture_row_is_blank(before, 1));
}

static usec_t settle_time(const struct picture *before, const struct picture *after) {
	if (loses_row(before, after)) {
		return SETTLE_ROW;
	}
	return picture_loses_cells(before, after) ? SETTLE_CELLS : SETTLE;
}

static void count_skipped(const struct legacy *legacy) {
	const struct hub *hub = legacy->listener->hub;
	for (size_t i = 0; i < hub->display_count; i++) {
		if (policy_reaches(&legacy->listener->policy, display_name(hub->displays[i]))) {
			display_count_skipped(hub->displays[i]);
		}
	}
}

// Every set's commands for a whole row are a code of two bytes or more, the text, and CR.
static bool is_text(const uint8_t *bytes, size_t length, enum sim_verdict verdict) {
	return verdict == SIM_TEXT ||
	       (verdict == SIM_COMMAND && length > 3 && bytes[length - 1] == '\r');
}

static void on_decoded(void *context, const uint8_t *bytes, size_t length, enum sim_verdict verdict,
		       const char *name) {
	struct legacy *legacy = context;
	const struct glass *glass = sim_glass(legacy->sim);
	if (verdict == SIM_UNDEFINED) {
		log_debug(NULL, "listener %s skipped: %s", legacy->listener->settings.name, name);
		count_skipped(legacy);
		return;
	}
	if (!glass->printer_selected &&
	    (legacy->spool.open.length > 0 || legacy->spool.overflowed)) {
		spool_seal(&legacy->spool);
	}
	struct picture next;
	picture_take(&next, glass);
	// Text counts even if it changes nothing here: another client may have changed the display.
	if (!is_text(bytes, length, verdict) && picture_equal(&next, &legacy->drawn)) {
		return;
	}
	// In a stream without pauses, the next clear is the only sign that a screen was whole.
	usec_t now = clock_steady();
	if (picture_row_is_blank(&next, 0) && picture_row_is_blank(&next, 1) &&
	    loses_row(&legacy->drawn, &next) && now - SETTLE_CELLS > legacy->changed_at) {
		publish(legacy);
	}
	legacy->drawn = next;
	legacy->changed_at = MIN(legacy->changed_at, now);
	legacy->settles_at =
		MIN(now + settle_time(&legacy->shown, &next), legacy->changed_at + LAG_MAX);
}

static void on_printed(void *context, const uint8_t *bytes, size_t length) {
	struct legacy *legacy = context;
	spool_add(&legacy->spool, bytes, length);
}

static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	struct legacy *legacy = context;
	if (legacy->speaker && legacy->speaker->output.length < REPLIES_MAX) {
		connection_send(legacy->speaker, bytes, length);
	}
}

static void wake_paused(const struct legacy *legacy) {
	struct connection *connection;
	LIST_FOREACH(connection, &legacy->listener->connections, entry) {
		if (connection->paused) {
			connection_wake(connection, 0);
		}
	}
}

static void on_spool_changed(void *context, bool lost MAYBE_UNUSED) {
	wake_paused(context);
}

static void schedule_publish(struct legacy *legacy) {
	if (legacy->changed_at != NEVER) {
		timer_set(&legacy->settle, legacy->settles_at);
	}
}

static void on_silence(void *context) {
	struct legacy *legacy = context;
	// While the spool is full the till is not being read, so the silence is not the till's.
	if (spool_is_full(&legacy->spool)) {
		timer_set(&legacy->silence, clock_steady() + COMMAND_PATIENCE);
		return;
	}
	sim_flush(legacy->sim);
	schedule_publish(legacy);
}

static void feed(struct legacy *legacy, const uint8_t *bytes, size_t length) {
	for (size_t i = 0; i < length; i++) {
		// A real unit would take a select code in a logo for its own. We know better.
		if (legacy->spool.in_image) {
			spool_add(&legacy->spool, &bytes[i], 1);
			continue;
		}
		sim_feed(legacy->sim, &bytes[i], 1);
		// With both devices selected, the decoder saw the image begin and sees no more.
		if (legacy->spool.in_image) {
			sim_flush(legacy->sim);
		}
	}
	schedule_publish(legacy);
	timer_set(&legacy->silence, clock_steady() + COMMAND_PATIENCE);
}

// What a till sent before it reconnected comes first. The list has the newest at its head.
static bool older_has_bytes(const struct connection *connection) {
	for (struct connection *older = LIST_NEXT(connection, entry); older;
	     older = LIST_NEXT(older, entry)) {
		connection_read_ahead(older, 1);
		if (older->input.length > 0) {
			return true;
		}
	}
	return false;
}

static void process(struct connection *connection) {
	struct till *till = CONTAINER_OF(connection, struct till, connection);
	struct legacy *legacy = connection->listener->state;
	struct buffer *input = &connection->input;
	bool is_pty = connection->listener->settings.address.kind == ADDRESS_PTY;
	if (!is_pty && connection_refuses_http(connection, till->peer)) {
		return;
	}
	if (input->length > 0 && !spool_is_full(&legacy->spool) && !older_has_bytes(connection)) {
		legacy->speaker = connection;
		memcpy(legacy->session.peer, till->peer, sizeof(till->peer));
		feed(legacy, input->data, input->length);
		input->length = 0;
		wake_paused(legacy);
	}
	connection->paused = input->length > 0;
	connection->closing = connection->impatient =
		connection->input_ended && !connection->paused;
}

static void destroy(struct connection *connection) {
	struct legacy *legacy = connection->listener->state;
	if (legacy->speaker == connection) {
		legacy->speaker = NULL;
	}
	wake_paused(legacy);
	free(CONTAINER_OF(connection, struct till, connection));
}

static void serve(struct listener *listener, int fd, const char *peer) {
	static const struct connection_ops ops = {process, destroy};
	struct till *till = alloc_zeroed(sizeof(*till));
	snprintf(till->peer, sizeof(till->peer), "%s", peer);
	connection_init(&till->connection, &ops, listener, fd);
}

static void start(struct listener *listener) {
	struct legacy *legacy = listener->state = alloc_zeroed(sizeof(*legacy));
	struct sim_options options = {.set = listener->settings.legacy_set->name, .lenient = true};
	struct sim_hooks hooks = {legacy, on_decoded, on_printed, on_replied};
	struct error impossible; // every driver has its decoder
	legacy->listener = listener;
	legacy->sim = alloc_check(sim_create(&options, &hooks, &impossible));
	legacy->changed_at = NEVER;
	picture_take(&legacy->drawn, sim_glass(legacy->sim));
	legacy->shown = legacy->drawn;
	session_init(&legacy->session, listener->hub, &listener->policy, "local", on_reply);
	spool_init(&legacy->spool, &legacy->session,
		   &(struct spool_hooks){legacy, on_spool_changed, on_replied}, IMAGE_PATIENCE);
	timer_init(&legacy->settle, listener->hub->loop, publish, legacy);
	timer_init(&legacy->silence, listener->hub->loop, on_silence, legacy);
}

static void stop(struct listener *listener) {
	struct legacy *legacy = listener->state;
	timer_finish(&legacy->settle);
	timer_finish(&legacy->silence);
	spool_finish(&legacy->spool);
	session_finish(&legacy->session);
	sim_destroy(legacy->sim);
	free(legacy);
}

const struct protocol protocol_legacy = {
	.name = "legacy",
	.needs = ACCESS_WRITE,
	.start = start,
	.stop = stop,
	.serve = serve,
};
