#include "planner/routes.h"

#include <assert.h>
#include <stdlib.h>

#include "base/alloc.h"

#define NO_ROUTE UINT8_MAX

// The manuals say what the cursor does at the edges only for a glass of 20x2.
static bool edges_are_known(const struct routes *routes) {
	return routes->profile->abilities.columns == 20 && routes->profile->abilities.rows == 2;
}

unsigned routes_after(const struct routes *routes, unsigned cell) {
	if ((cell + 1) % routes->profile->abilities.columns != 0) {
		return cell + 1;
	}
	bool wraps = routes->profile->driver->wraps && edges_are_known(routes);
	return wraps ? (cell + 1) % routes->unknown : routes->unknown;
}

static unsigned destination(const struct routes *routes, unsigned from, enum move move) {
	unsigned columns = routes->profile->abilities.columns, count = routes->unknown;
	bool known = edges_are_known(routes);
	bool wraps = known && routes->profile->driver->moves_wrap;
	if (move == MOVE_HOME) {
		return 0;
	}
	if (move == MOVE_LAST_CELL) {
		return known ? count - 1 : routes->unknown;
	}
	if (from == routes->unknown) {
		return from;
	}
	unsigned column = from % columns;
	switch (move) {
	case MOVE_RIGHT:
		return wraps || column + 1 < columns ? (from + 1) % count : routes->unknown;
	case MOVE_LEFT:
		// The PTE105 manual has BS stay in its row at the left edge; the others wrap.
		return column > 0 ? from - 1 : routes->unknown;
	case MOVE_DOWN:
		return wraps || from + columns < count ? (from + columns) % count : routes->unknown;
	case MOVE_UP:
		return from >= columns ? from - columns : routes->unknown;
	case MOVE_ROW_START:
		return from - column;
	default:
		return known ? from - column + columns - 1 : routes->unknown;
	}
}

// Adds the shortest single command that leads from one position to the other, if there is one.
static void add_hop(const struct routes *routes, unsigned from, unsigned to, struct buffer *out) {
	const struct profile *profile = routes->profile;
	size_t start = out->length;
	unsigned columns = profile->abilities.columns;
	profile->driver->move_to(out, profile, to / columns, to % columns);
	for (enum move move = 0; move < MOVE_COUNT; move++) {
		struct bytes bytes = profile->driver->moves[move];
		bool shorter = out->length == start || bytes.length < out->length - start;
		if (bytes.length > 0 && shorter && destination(routes, from, move) == to) {
			out->length = start;
			bytes_add(out, bytes);
		}
	}
}

static void cost_single_moves(struct routes *routes) {
	unsigned count = routes->unknown;
	struct buffer scratch = {0};
	for (unsigned from = 0; from <= count; from++) {
		for (unsigned to = 0; to < count; to++) {
			scratch.length = 0;
			add_hop(routes, from, to, &scratch);
			uint8_t cost = scratch.length > 0 ? (uint8_t)scratch.length : NO_ROUTE;
			routes->costs[from * count + to] = from == to ? 0 : cost;
			routes->hops[from * count + to] = (uint8_t)to;
		}
	}
	buffer_finish(&scratch);
}

void routes_init(struct routes *routes, const struct profile *profile) {
	unsigned count = profile_cells(profile);
	*routes = (struct routes){.profile = profile, .unknown = count};
	if (!profile->driver->move_to) {
		return;
	}
	routes->costs = alloc_zeroed((count + 1) * count);
	routes->hops = alloc_zeroed((count + 1) * count);
	cost_single_moves(routes);

	// Combine the single moves into routes, by the Floyd-Warshall algorithm.
	for (unsigned via = 0; via < count; via++) {
		for (unsigned from = 0; from <= count; from++) {
			for (unsigned to = 0; to < count; to++) {
				unsigned cost = routes_cost(routes, from, via) +
						routes_cost(routes, via, to);
				if (cost < routes_cost(routes, from, to)) {
					routes->costs[from * count + to] = (uint8_t)cost;
					routes->hops[from * count + to] =
						routes->hops[from * count + via];
				}
			}
		}
	}
}

void routes_finish(struct routes *routes) {
	free(routes->costs);
	free(routes->hops);
}

void routes_travel(const struct routes *routes, unsigned from, unsigned to, struct buffer *out) {
	while (from != to) {
		assert(routes_cost(routes, from, to) != NO_ROUTE);
		unsigned next = routes->hops[from * routes->unknown + to];
		add_hop(routes, from, next, out);
		from = next;
	}
}
