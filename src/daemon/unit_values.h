// Values that describe a unit: a real one in [display], or the one that a legacy till believes in.
#pragma once

#include "drivers/profile.h"

// Starts `profile` as that model of the driver.
bool value_model(const char *value, const struct driver *driver, struct profile *profile,
		 struct error *error);
// Gives `profile` the pages of a list.
bool value_codepages(const char *value, struct profile *profile, struct error *error);
// The name of one page. `other` is a word that would have done instead, or NULL.
bool value_codepage(const char *value, const char *other, enum codepage *codepage,
		    struct error *error);
