// Finds out whether a TCP peer is still there. A till that loses power sends no word of it, and
// Linux would take a quarter of an hour to give up on it.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum liveness {
	LIVENESS_SETTLED, // It has acknowledged everything, so the kernel's probes watch it.
	LIVENESS_OWING,	  // Some bytes are not acknowledged yet. Ask again later.
	LIVENESS_DEAD,
};

// Has the kernel probe a silent peer, and end the connection when the probes go unanswered.
void liveness_enable_probes(int fd);
// The kernel stops those probes while it holds bytes for the peer, so call this every few seconds
// after a write.
enum liveness liveness_check(int fd);
// How many more bytes the peer has room for. Bytes beyond that wait in the kernel, which then asks
// the peer for a sign of life only every two minutes.
size_t liveness_window_left(int fd);
// Whether the peer has closed, even if some of its input has not been read yet.
bool liveness_has_closed(int fd);
