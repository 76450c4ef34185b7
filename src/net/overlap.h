// Whether two listeners would be in each other's way.
#pragma once

#include "net/address.h"

// Whether listening at one address rules out listening at the other, however they are spelled.
bool addresses_overlap(const struct address *a, const struct address *b);
