// Arabic letters change their form to join their neighbours. A display knows nothing of that, so
// each form is a character of its own here: one of Unicode's presentation forms.
#pragma once

#include "text/unicode.h"

// Stands for the second letter of a ligature, which has no cell of its own.
#define JOINED_AWAY 0

// Initialises `joined` to a text of the same length, with each Arabic letter in the form that its
// place calls for. Returns false, and leaves `joined` empty, if there is nothing to join.
bool joining_apply(const struct text *text, struct text *joined);

// The form to use where `form` is lacking, or 0. Medial falls back to initial, and initial and
// final to isolated. CP864 is made to be used in this way.
uint32_t joining_plainer_form(uint32_t form);
