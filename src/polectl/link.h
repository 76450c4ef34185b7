// polectl's connection to the daemon. No call waits for ever on a daemon that has stopped.
#pragma once

#include "api/json.h"
#include "polectl/options.h"

struct link {
	int fd;
	const char *address;
	usec_t timeout;
	usec_t last_heard;
	bool awaits_probe;	 // a `hello` was sent to learn whether the daemon still runs
	struct error denial;	 // its code is ERROR_DENIED if a socket refused this user
	bool was_refused_access; // the daemon has answered a request with `denied`
	struct buffer input;
};

// `options` must outlive the link, which is the caller's to close even if this fails.
bool link_open(struct link *link, const struct polectl_options *options, struct error *error);
void link_close(struct link *link);

// A failure is reported by link_receive, after any last message from the daemon.
void link_send(struct link *link, json_object *request);
// Sets `message` to the next reply or event, for the caller to release, or to NULL once `deadline`
// has passed. It fails if the daemon closes the connection or stops answering.
bool link_receive(struct link *link, usec_t deadline, json_object **message, struct error *error);
