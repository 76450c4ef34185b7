// A profile describes one unit: its model, with whatever the configuration overrides.
#pragma once

#include "base/error.h"
#include "drivers/model.h"

struct profile {
	const struct driver *driver;
	const struct model *model;
	struct abilities abilities;
	enum glyph_format glyph_format;
	bool printer;	       // A printer shares the line.
	bool printer_is_first; // The display is plugged into that printer, and not the reverse.
};

// Starts from the model's own facts.
void profile_init(struct profile *profile, const struct model *model);
bool profile_equal(const struct profile *a, const struct profile *b);

// Each of these overrides one fact, or fails with the reason why the unit cannot work that way.
bool profile_set_size(struct profile *profile, unsigned columns, unsigned rows,
		      struct error *error);
bool profile_set_printer(struct profile *profile, struct error *error);
bool profile_set_printer_first(struct profile *profile, struct error *error);
bool profile_set_pages(struct profile *profile, const struct page *pages, size_t count,
		       struct error *error);
bool profile_set_glyphs(struct profile *profile, unsigned slots, enum glyph_format format,
			struct error *error);
bool profile_set_punctuation(struct profile *profile, struct error *error);
// Keeps to ASCII, for a line with seven data bits.
bool profile_set_7_bits(struct profile *profile, struct error *error);

// Finds the number by which this set's models select `codepage`. Returns false if none of them has
// the page, or if they disagree.
bool profile_usual_selector(const struct profile *profile, enum codepage codepage,
			    uint8_t *selector);

static inline unsigned profile_cells(const struct profile *profile) {
	return profile->abilities.columns * profile->abilities.rows;
}

static inline bool profile_has_action(const struct profile *profile, enum action action) {
	return profile->model->actions & 1U << action;
}
