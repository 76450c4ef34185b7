// Cuts a client's input into requests, and hands them to its session.
#pragma once

#include "console/telnet.h"
#include "net/connection.h"
#include "protocols/lines/indented.h"

struct reader {
	struct connection *connection;
	struct session *session;
	struct telnet *telnet;
	struct indented indented;
	usec_t doubt_ends; // The first line of the input waits until then at most. Otherwise it is
			   // 0.
	size_t searched;   // This much of the input is known to hold no newline.
	bool skipping;	   // The input begins with the rest of a line that was too long.
};

void reader_init(struct reader *reader, struct connection *connection, struct session *session,
		 struct telnet *telnet);
void reader_finish(struct reader *reader);

// Takes the line at the start of `input`, or as much as must go of one that is too long. Returns
// how many bytes that was, which is 0 if more must come first.
size_t reader_take(struct reader *reader, const char *input, size_t length);
// Call it when all whole lines are taken. It refuses an object whose next line is overdue.
void reader_await_rest(struct reader *reader);
