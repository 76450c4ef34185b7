#include "drivers/profile.h"

#include <stdio.h>
#include <string.h>

// The LD220 takes all its glyphs in one command, so their codes must be consecutive.
#define CONSECUTIVE_CODES "[\\]^_`"
// Posiflex glyphs take codes from A0 up. These two cost the code pages the least.
#define POSIFLEX_CODES "\xfe\xff"

static void use_glyphs(struct profile *profile, size_t slots, enum glyph_format format) {
	const struct model *model = profile->model;
	if (format == GLYPH_FORMAT_USUAL) {
		format = model->glyph_format ? model->glyph_format : model->driver->glyph_format;
	}
	const char *codes = model->glyph_codes ? model->glyph_codes : model->driver->glyph_codes;
	if (format == GLYPH_FORMAT_LD220) {
		codes = CONSECUTIVE_CODES;
	} else if (format == GLYPH_FORMAT_POSIFLEX) {
		codes = POSIFLEX_CODES;
	}
	profile->glyph_format = format;
	profile->abilities.repertoire.reserved_from = 0;
	for (const char *code = codes; code && *code; code++) {
		uint8_t *reserved = &profile->abilities.repertoire.reserved_from;
		if ((uint8_t)*code >= 0x80 && (!*reserved || (uint8_t)*code < *reserved)) {
			*reserved = (uint8_t)*code;
		}
	}
	profile->abilities.repertoire.glyph_codes = codes;
	profile->abilities.repertoire.glyph_slots = codes ? MIN(slots, strlen(codes)) : 0;
}

void profile_init(struct profile *profile, const struct model *model) {
	const struct driver *driver = model->driver;
	*profile = (struct profile){
		.driver = driver,
		.model = model,
		.abilities = {.columns = 20,
			      .rows = model->rows ? model->rows : 2,
			      .can = model->can,
			      .digits = driver->digits,
			      .lamps = driver->lamps,
			      .marquee_max = model->marquee_max,
			      .native_end = driver->native_end,
			      .attention = {driver->attention[0], driver->attention[1]}},
	};
	snprintf(profile->abilities.name, sizeof(profile->abilities.name), "%s (%s)", model->name,
		 driver->name);

	struct repertoire *repertoire = &profile->abilities.repertoire;
	memcpy(repertoire->pages, model->pages, sizeof(model->pages));
	repertoire->page_count = 1; // A model without pages has ASCII as its one page.
	while (repertoire->page_count < PAGES_MAX &&
	       model->pages[repertoire->page_count].codepage) {
		repertoire->page_count++;
	}
	repertoire->mixes_pages = model->quirks & QUIRK_MIXES_PAGES;
	use_glyphs(profile, model->glyph_slots, GLYPH_FORMAT_USUAL);
}

static bool repertoire_equal(const struct repertoire *a, const struct repertoire *b) {
	bool equal = a->page_count == b->page_count && a->punctuation == b->punctuation &&
		     a->glyph_slots == b->glyph_slots;
	for (size_t i = 0; equal && i < a->page_count; i++) {
		equal = a->pages[i].selector == b->pages[i].selector &&
			a->pages[i].codepage == b->pages[i].codepage;
	}
	return equal;
}

bool profile_equal(const struct profile *a, const struct profile *b) {
	return a->model == b->model && a->printer == b->printer &&
	       a->printer_is_first == b->printer_is_first && a->glyph_format == b->glyph_format &&
	       a->abilities.columns == b->abilities.columns &&
	       a->abilities.rows == b->abilities.rows && a->abilities.can == b->abilities.can &&
	       repertoire_equal(&a->abilities.repertoire, &b->abilities.repertoire);
}

bool profile_set_size(struct profile *profile, unsigned columns, unsigned rows,
		      struct error *error) {
	const struct driver *driver = profile->driver;
	if (driver->has_one_size && (columns != driver->max_columns || rows != driver->max_rows)) {
		return error_set(error, "the %s set addresses only %ux%u, got %ux%u", driver->name,
				 driver->max_columns, driver->max_rows, columns, rows);
	}
	if (columns < 1 || rows < 1 || columns > driver->max_columns || rows > driver->max_rows) {
		return error_set(error, "the %s set addresses 1x1 to %ux%u, got %ux%u",
				 driver->name, driver->max_columns, driver->max_rows, columns,
				 rows);
	}
	profile->abilities.columns = columns;
	profile->abilities.rows = rows;
	if (columns != 20 || rows != 2) {
		// No manual says where the clock goes on another size.
		profile->abilities.can &= ~(unsigned)CAN_SHOW_CLOCK;
	}
	return true;
}

bool profile_set_printer(struct profile *profile, struct error *error) {
	if (profile->driver->why_no_printer) {
		return error_set(error, "the %s set cannot share its line safely: %s",
				 profile->driver->name, profile->driver->why_no_printer);
	}
	if (!(profile->abilities.can & CAN_PRINT)) {
		return error_set(error, "model %s has no pass-through port",
				 profile->abilities.name);
	}
	profile->printer = true;
	return true;
}

bool profile_set_printer_first(struct profile *profile, struct error *error) {
	// The printer obeys the same select codes as the display, and it knows only ESC =.
	struct bytes code = profile->driver->select_printer;
	if (code.length != 3 || memcmp(code.data, "\x1b=", 2) != 0) {
		return error_set(error,
				 "the %s set is not selected with ESC =, as an Epson printer is",
				 profile->driver->name);
	}
	profile->printer = profile->printer_is_first = true;
	return true;
}

bool profile_set_pages(struct profile *profile, const struct page *pages, size_t count,
		       struct error *error) {
	if (count > 1 && !profile->driver->set[SETTING_PAGE]) {
		return error_set(error, "the %s set cannot change pages: name only the unit's own",
				 profile->driver->name);
	}
	if (count > 1) {
		profile->abilities.can |= CAN_SELECT_PAGE;
	}
	memcpy(profile->abilities.repertoire.pages, pages, count * sizeof(*pages));
	profile->abilities.repertoire.page_count = count;
	return true;
}

bool profile_set_glyphs(struct profile *profile, unsigned slots, enum glyph_format format,
			struct error *error) {
	if (slots > 0 && !profile->driver->define_glyphs) {
		return error_set(error, "the %s set has no glyphs", profile->driver->name);
	}
	bool needs_epson_command = format == GLYPH_FORMAT_LD220 || format == GLYPH_FORMAT_POSIFLEX;
	if (needs_epson_command && !profile->driver->set[SETTING_GLYPHS]) {
		return error_set(error, "the %s set has no download of that format",
				 profile->driver->name);
	}
	use_glyphs(profile, slots, format);
	return true;
}

bool profile_set_punctuation(struct profile *profile, struct error *error) {
	if (!profile->driver->with_point.length) {
		return error_set(error, "the %s set cannot light a point between cells",
				 profile->driver->name);
	}
	profile->abilities.repertoire.punctuation = true;
	profile->abilities.can |= CAN_MARK; // Tubes with points also have marks.
	return true;
}

bool profile_set_7_bits(struct profile *profile, struct error *error) {
	if (profile->driver->needs_8_bits) {
		return error_set(error, "the %s set needs 8 data bits", profile->driver->name);
	}
	if (profile->printer) {
		return error_set(error, "a printer needs 8 data bits, or images would be damaged");
	}
	profile->abilities.repertoire.pages[0].codepage = CODEPAGE_ASCII;
	profile->abilities.repertoire.page_count = 1;
	return true;
}

static const struct page *find_page(const struct model *model, enum codepage codepage) {
	for (size_t i = 0; i < PAGES_MAX && model->pages[i].codepage; i++) {
		if (model->pages[i].codepage == codepage) {
			return &model->pages[i];
		}
	}
	return NULL;
}

bool profile_usual_selector(const struct profile *profile, enum codepage codepage,
			    uint8_t *selector) {
	const struct page *page = find_page(profile->model, codepage);
	if (page || codepage == CODEPAGE_ASCII) {
		*selector = page ? page->selector : profile->model->pages[0].selector;
		return true;
	}
	// A unit that is not in the table most likely follows the first model that has the page.
	// The exceptions are `russia` and `slavonic`, whose numbers some makers swap.
	bool in_doubt = codepage == CODEPAGE_RUSSIA || codepage == CODEPAGE_SLAVONIC;
	const struct page *first = NULL;
	for (const struct model *model = profile->driver->models; model->name; model++) {
		page = find_page(model, codepage);
		if (page && first && in_doubt && page->selector != first->selector) {
			return false;
		}
		first = first ? first : page;
	}
	*selector = first ? first->selector : 0;
	return first || !profile->driver->set[SETTING_PAGE];
}
