#include "fuzz/support/dialogue.h"

#include "fuzz/support/rig.h"

// So short that requests overtake the drawing of earlier ones.
#define BETWEEN_REQUESTS (4 * MILLISECOND)
#define PAUSE (400 * MILLISECOND)
#define REQUESTS_MAX 64

struct client {
	struct session session;
	const struct dialogue *dialogue;
	size_t requests, replies;
};

static void on_message(struct session *session, const struct message *message) {
	struct client *client = CONTAINER_OF(session, struct client, session);
	client->replies += message->command != NULL;
	client->dialogue->hear(client->dialogue->context, message);
}

static void require_all_answered(const struct client *client, size_t waiting) {
	REQUIRE(client->replies + waiting == client->requests,
		"%zu requests have %zu replies, and %zu wait", client->requests, client->replies,
		waiting);
}

void dialogue_run(const struct dialogue *dialogue, struct span input) {
	struct span units = span_take(&input, "\n");
	struct policy policy = {.access = ACCESS_ADMIN};
	struct client client = {.dialogue = dialogue};
	struct rig rig;
	rig_init(&rig, units);
	session_init(&client.session, &rig.hub, &policy, "local", on_message);

	for (int i = 0; i < REQUESTS_MAX && input.length > 0 && !client.session.has_quit; i++) {
		struct span line = span_take(&input, "\n");
		if (line.length > 0) {
			client.requests++;
			dialogue->ask(&client.session, line);
		}
		rig_run(&rig, line.length > 0 ? BETWEEN_REQUESTS : PAUSE);
		require_all_answered(&client, client.session.pending_count);
	}
	rig_run(&rig, PAUSE);
	for (size_t i = 0; i < rig.hub.display_count; i++) {
		display_abandon(rig.hub.displays[i]);
	}
	require_all_answered(&client, 0);

	session_finish(&client.session);
	rig_require_state_survives(&rig, units);
	rig_finish(&rig);
}
