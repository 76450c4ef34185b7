// One unit: its row of the model table, with what the configuration says about it.
#pragma once

#include "base/error.h"
#include "drivers/model.h"

struct profile {
	const struct driver *driver;
	const struct model *model;
	struct abilities abilities;
	enum glyph_format glyph_format;
	bool printer; // one hangs on the pass-through port
};

// A 20x2 unit as its model has it.
void profile_init(struct profile *profile, const struct model *model);
bool profile_equal(const struct profile *a, const struct profile *b);

// Each overrides the model, or says why this unit cannot be like that.
bool profile_set_size(struct profile *profile, unsigned columns, unsigned rows,
		      struct error *error);
bool profile_set_printer(struct profile *profile, struct error *error);
bool profile_set_pages(struct profile *profile, const struct page *pages, size_t count,
		       struct error *error);
bool profile_set_glyphs(struct profile *profile, unsigned slots, enum glyph_format format,
			struct error *error);
bool profile_set_punctuation(struct profile *profile, struct error *error);
// For a line that cannot carry the codes from 80 on.
bool profile_set_7_bits(struct profile *profile, struct error *error);

// The selector that this set's units use for `codepage`. False if none has it, or they disagree.
bool profile_usual_selector(const struct profile *profile, enum codepage codepage,
			    uint8_t *selector);

static inline unsigned profile_cells(const struct profile *profile) {
	return profile->abilities.columns * profile->abilities.rows;
}

static inline bool profile_has_action(const struct profile *profile, enum action action) {
	return profile->model->actions & 1U << action;
}
