// As much of the Telnet protocol (RFC 854) as a person at telnet or PuTTY needs. Every option is
// refused, so the client keeps its own echo and line editing. It then sends whole lines, and its
// commands can only stand between them.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

// A zeroed one is ready for use.
struct telnet {
	bool is_spoken; // The client has sent a Telnet command.
};

// Takes the whole commands at the start of `input`, and returns their length, which may be 0. What
// the client must be told is added to `answer`. `interrupted` is set if the person typed Ctrl-C.
size_t telnet_take(struct telnet *telnet, const uint8_t *input, size_t length,
		   struct buffer *answer, bool *interrupted);
// Ends each line of `text` with CR LF if the client speaks Telnet.
void telnet_mend_line_ends(const struct telnet *telnet, struct buffer *text);
