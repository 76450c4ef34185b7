// Sends a client its replies and events. If the client does not read them, its requests first wait.
// If it still does not read, they are served again and what it would be sent is dropped.
#pragma once

#include "console/prose.h"
#include "console/telnet.h"
#include "net/connection.h"

// How a request was written, and so how it is answered. It is kept in the session's `style`.
enum style { STYLE_JSON, STYLE_WORDS };

struct writer {
	struct connection *connection;
	struct telnet *telnet;
	struct prose prose;
	bool is_dropping;
	uint64_t dropped;
	struct hub_trouble trouble;
};

void writer_init(struct writer *writer, struct connection *connection, struct telnet *telnet);
void writer_finish(struct writer *writer);

void writer_send(struct writer *writer, const struct message *message);
// Call it before serving a request. Returns 0, or until when the request must wait at most.
usec_t writer_holds_until(struct writer *writer);
// Stops dropping once the client has read everything, and tells it how much it has missed.
void writer_resume(struct writer *writer, enum style style);
