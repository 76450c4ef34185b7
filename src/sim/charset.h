// What a code looks like: national sets, pages and downloaded glyphs.
#pragma once

#include "sim/unit.h"

#define UNKNOWN_LOOK 0xFFFD

// The cell that writing `code` makes now.
struct glass_cell sim_charset_cell(const struct sim *sim, uint8_t code);

// Reads the model's pages from the C library now, so that decoding never has to.
void sim_charset_load(const struct sim *sim);
enum codepage sim_charset_first_page(const struct sim *sim);
void sim_charset_set_page(struct sim *sim, enum codepage page);
// Looks among the pages of the options, and then in `pages`.
enum sim_verdict sim_charset_select_page(struct sim *sim, struct sim_pages pages,
					 unsigned selector);
// By Epson's numbers.
enum sim_verdict sim_charset_select_nation(struct sim *sim, unsigned nation);

// Replaces the store; cells on the glass follow. Undefined if there are more glyphs than slots.
enum sim_verdict sim_charset_set_glyphs(struct sim *sim, const struct sim_glyphs *glyphs);
