// The cheapest way from any cursor position to any cell, worked out from a set's own moves.
#pragma once

#include "drivers/profile.h"

// Cells count row by row from 0. One more position, `unknown`, stands for "anywhere".
struct routes {
	const struct profile *profile;
	unsigned unknown;
	uint8_t *costs, *hops; // by start and end
};

// `profile` must outlive the routes.
void routes_init(struct routes *routes, const struct profile *profile);
void routes_finish(struct routes *routes);

// In bytes.
static inline unsigned routes_cost(const struct routes *routes, unsigned from, unsigned to) {
	return routes->costs[from * routes->unknown + to];
}

void routes_travel(const struct routes *routes, unsigned from, unsigned to, struct buffer *out);
// Where the cursor is after a character was written in `cell`.
unsigned routes_after(const struct routes *routes, unsigned cell);
