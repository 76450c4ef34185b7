#include "protocols/unread.h"

#include "base/log.h"

#define PATIENCE (5 * SECOND)

usec_t unread_holds_until(struct unread *unread, struct connection *connection) {
	if (unread->is_dropping || !connection_is_backed_up(connection)) {
		return 0;
	}
	usec_t now = clock_steady();
	usec_t deadline = MIN(connection->backed_up_since, now) + PATIENCE;
	if (now < deadline) {
		return deadline;
	}
	unread->is_dropping = true;
	hub_set_trouble(connection->listener->hub, &unread->trouble,
			"listener %s: the client at %s does not read its replies, so they are "
			"dropped; set replies = none, or have it send \"reply\":false",
			connection->listener->settings.name, connection->peer.name);
	log_warning(NULL, "%s", unread->trouble.text);
	return 0;
}

uint64_t unread_finish(struct unread *unread) {
	uint64_t dropped = unread->dropped;
	hub_clear_trouble(&unread->trouble);
	*unread = (struct unread){0};
	return dropped;
}
