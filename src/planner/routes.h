// The cheapest way from any cursor position to any cell, worked out from a set's own moves.
#pragma once

#include "drivers/profile.h"

// Cells are numbered row by row from 0. The number after the last cell, `unknown`, is the position
// of a cursor that could be anywhere.
struct routes {
	const struct profile *profile;
	unsigned unknown;
	// For each start and end: the route's length in bytes, and the cell that its first move
	// leads to.
	uint8_t *costs, *hops;
};

// `profile` must outlive the routes.
void routes_init(struct routes *routes, const struct profile *profile);
void routes_finish(struct routes *routes);

// Returns the length of the route in bytes.
static inline unsigned routes_cost(const struct routes *routes, unsigned from, unsigned to) {
	return routes->costs[from * routes->unknown + to];
}

// Adds the moves of the route.
void routes_travel(const struct routes *routes, unsigned from, unsigned to, struct buffer *out);
// Returns where the cursor is after a character has been written in `cell`.
unsigned routes_after(const struct routes *routes, unsigned cell);
