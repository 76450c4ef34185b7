// polectl's connection to the daemon. No call waits for ever on a daemon that has stopped.
#pragma once

#include "api/json.h"
#include "polectl/options.h"

struct link {
	int fd;
	const char *address;
	usec_t timeout;
	usec_t heard_at;
	bool probing; // a question is out, to learn whether the daemon lives
	struct buffer input;
};

// `options` must outlive the link, which is the caller's to close even if this fails.
bool link_open(struct link *link, const struct polectl_options *options, struct error *error);
void link_close(struct link *link);

// A failure shows in link_receive, after whatever the daemon had to say about it.
void link_send(struct link *link, json_object *request);
// The next reply or event, which the caller puts, or NULL once `deadline` has passed. It waits for
// as long as the daemon shows signs of life, and fails if that ends.
bool link_receive(struct link *link, usec_t deadline, json_object **message, struct error *error);
