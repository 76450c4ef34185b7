#include "planner/sweep.h"

#include <limits.h>
#include <string.h>

#include "planner/native.h"

struct span {
	unsigned first, count;
};

struct plan {
	unsigned cost;
	unsigned start; // The first cell to write.
};

static bool within(struct span span, unsigned cell) {
	return cell >= span.first && cell < span.first + span.count;
}

static bool is_wrong(const struct shadow *shadow, unsigned cell) {
	return shadow->looks[cell] != shadow->target.looks[cell];
}

// The cursor can also reach a cell by retyping the cells before it, at a byte each. Returns that
// cost, or UINT_MAX if it is above `most` or those cells are not plain ASCII.
static unsigned retype_cost(const struct shadow *shadow, unsigned from, unsigned to,
			    unsigned most) {
	unsigned cost = 0;
	for (unsigned cell = from; cell != to; cell = routes_after(&shadow->routes, cell)) {
		if (cell == shadow->routes.unknown || cost++ == most ||
		    shadow->target.looks[cell] > '~' || shadow->clock.on) {
			return UINT_MAX;
		}
	}
	return cost;
}

static unsigned travel_cost(const struct shadow *shadow, unsigned from, unsigned to) {
	unsigned by_route = routes_cost(&shadow->routes, from, to);
	unsigned by_text = retype_cost(shadow, from, to, by_route);
	return MIN(by_route, by_text);
}

// Plans the cheapest sweep over the cells that would be wrong once `cleared` is blank.
static struct plan plan_sweep(const struct shadow *shadow, unsigned cursor, struct span cleared) {
	unsigned cells[CELLS_MAX], travel[CELLS_MAX], count = 0;
	for (unsigned cell = 0; cell < profile_cells(shadow->profile); cell++) {
		look_t look = within(cleared, cell) ? LOOK_BLANK : shadow->looks[cell];
		if (look != shadow->target.looks[cell]) {
			cells[count++] = cell;
		}
	}
	unsigned total = count;
	for (unsigned i = 0; i < count; i++) {
		unsigned previous = cells[(i + count - 1) % count];
		travel[i] = travel_cost(shadow, routes_after(&shadow->routes, previous), cells[i]);
		total += travel[i];
	}
	struct plan best = {count > 0 ? UINT_MAX : 0, 0};
	for (unsigned i = 0; i < count; i++) {
		unsigned cost = total - travel[i] + travel_cost(shadow, cursor, cells[i]);
		if (cost < best.cost) {
			best = (struct plan){cost, cells[i]};
		}
	}
	return best;
}

// Clearing must not blank a lit cell that is to stay the same, because that would flicker.
static bool may_clear(const struct shadow *shadow, struct span span) {
	for (unsigned cell = span.first; cell < span.first + span.count; cell++) {
		look_t have = shadow->looks[cell], want = shadow->target.looks[cell];
		if (want != LOOK_BLANK && (have == LOOK_UNKNOWN || looks_read_alike(have, want))) {
			return false;
		}
	}
	return !shadow->clock.on;
}

struct clearing {
	struct span span;
	struct bytes bytes;
	unsigned from, to; // The cursor before and after the command.
};

static struct clearing clearing_of_row(const struct shadow *shadow, unsigned row) {
	const struct profile *profile = shadow->profile;
	struct span span = {row * profile->abilities.columns, profile->abilities.columns};
	unsigned nearest = span.first;
	for (unsigned cell = span.first; within(span, cell); cell++) {
		if (routes_cost(&shadow->routes, shadow->cursor, cell) <
		    routes_cost(&shadow->routes, shadow->cursor, nearest)) {
			nearest = cell;
		}
	}
	// Units disagree on where clearing a row leaves the cursor, unless it was at home.
	bool returns = profile->model->quirks & QUIRK_CLEAR_ROW_RETURNS || nearest == 0;
	return (struct clearing){span, profile->driver->clear_row, nearest,
				 returns ? span.first : shadow->routes.unknown};
}

// Sets `position` to where the sweep starts. If clearing the glass or a row makes the sweep
// cheaper, adds that command and returns true.
static bool begin_sweep(struct shadow *shadow, unsigned *position, struct buffer *out) {
	const struct profile *profile = shadow->profile;
	struct plan best = plan_sweep(shadow, shadow->cursor, (struct span){0});
	struct clearing options[ROWS_MAX + 1] = {
		{{0, profile_cells(profile)}, profile->driver->clear, shadow->cursor, 0}};
	const struct clearing *chosen = NULL;
	for (unsigned i = 0; i <= profile->abilities.rows && best.cost > 1; i++) {
		if (i > 0) {
			options[i] = clearing_of_row(shadow, i - 1);
		}
		const struct clearing *option = &options[i];
		if (option->bytes.length == 0 || !may_clear(shadow, option->span)) {
			continue;
		}
		struct plan plan = plan_sweep(shadow, option->to, option->span);
		plan.cost += (unsigned)option->bytes.length;
		plan.cost += i > 0 ? routes_cost(&shadow->routes, shadow->cursor, option->from) : 0;
		if (plan.cost < best.cost) {
			best = plan;
			chosen = option;
		}
	}
	*position = best.start;
	if (chosen) {
		shadow_move(shadow, chosen->from, out);
		bytes_add(out, chosen->bytes);
		shadow_fill(shadow, chosen->span.first, chosen->span.count, LOOK_BLANK);
		shadow->cursor = chosen->to;
	}
	return chosen;
}

static bool is_due(const struct shadow *shadow, enum sweep_goal goal, unsigned cell) {
	return goal == SWEEP_REFRESH ? shadow->doubted[cell] : is_wrong(shadow, cell);
}

// Leaves `position` alone if no cell is due.
static bool find_due(const struct shadow *shadow, enum sweep_goal goal, unsigned *position) {
	unsigned count = profile_cells(shadow->profile);
	for (unsigned i = 0; i < count; i++) {
		if (is_due(shadow, goal, (*position + i) % count)) {
			*position = (*position + i) % count;
			return true;
		}
	}
	return false;
}

static void write_cell(struct shadow *shadow, unsigned cell, struct buffer *out) {
	unsigned by_route = routes_cost(&shadow->routes, shadow->cursor, cell);
	if (retype_cost(shadow, shadow->cursor, cell, by_route) <= by_route) {
		while (shadow->cursor != cell) {
			shadow_write(shadow, shadow->cursor, shadow->target.looks[shadow->cursor],
				     out);
		}
	}
	shadow_write(shadow, cell, shadow->target.looks[cell], out);
}

static bool row_is_wrong(const struct shadow *shadow, unsigned row) {
	unsigned columns = shadow->profile->abilities.columns;
	return memcmp(&shadow->looks[row * columns], &shadow->target.looks[row * columns],
		      columns * sizeof(look_t)) != 0;
}

// Writes a row, or both at once, on a set that has no cursor. Returns the cell after the last one.
static unsigned write_rows(struct shadow *shadow, unsigned row, struct buffer *out) {
	const struct profile *profile = shadow->profile;
	unsigned columns = profile->abilities.columns;
	bool both = !profile->driver->write_row ||
		    (profile->driver->write_screen &&
		     profile_cells(profile) == 2 * profile->driver->max_columns &&
		     row_is_wrong(shadow, 0) && row_is_wrong(shadow, 1));
	struct span span =
		both ? (struct span){0, 2 * columns} : (struct span){row * columns, columns};

	uint8_t codes[CELLS_MAX];
	for (unsigned i = 0; i < span.count; i++) {
		look_t look = shadow->target.looks[span.first + i];
		codes[i] = shadow_code(shadow, look);
		shadow_fill(shadow, span.first + i, 1, look);
	}
	if (span.first + span.count == profile_cells(profile)) {
		native_keep_clock(shadow, codes + span.count - columns);
	}
	if (both) {
		profile->driver->write_screen(out, profile, codes);
	} else {
		profile->driver->write_row(out, profile, row, codes);
	}
	if (profile->abilities.digits) {
		bool is_blank = codes[span.count - 1] == ' ';
		shadow->number_doubted |= !is_blank;
		// The command that blanks it may put its lamps out too.
		shadow->marks_doubted |= is_blank ? shadow->marks : 0;
	}
	return span.first + span.count;
}

bool sweep_step(struct shadow *shadow, enum sweep_goal goal, unsigned *position,
		struct buffer *out) {
	if (!find_due(shadow, goal, position)) {
		return false;
	}
	if (!shadow->profile->driver->move_to) {
		*position = write_rows(shadow, *position / shadow->profile->abilities.columns, out);
	} else if (goal != SWEEP_BEGIN || !begin_sweep(shadow, position, out)) {
		write_cell(shadow, (*position)++, out);
	}
	return true;
}
