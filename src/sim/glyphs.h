// The commands that download, delete and store glyphs.
#pragma once

#include "sim/unit.h"

// Defines `count` codes from `first`, of five bytes each.
enum sim_verdict sim_glyphs_define(struct sim *sim, unsigned first, unsigned count,
				   const uint8_t *bytes);

// A code and five bytes.
sim_handler sim_do_define_glyph;
// ESC &: 01, the first and last code, and a glyph for each.
sim_measure sim_measure_glyph_range;
sim_handler sim_do_define_glyph_range;
sim_handler sim_do_delete_glyph, sim_do_use_glyphs, sim_do_store_glyphs, sim_do_load_glyphs;
