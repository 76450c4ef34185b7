// The store's time of day.
#pragma once

#include <time.h>

#include "base/clock.h"
#include "text/unicode.h"

struct tm local_time(usec_t wall);
// Initialises `text` from a strftime format. False, and an empty text, if the result is too long.
bool local_time_format(struct text *text, const struct text *format, usec_t wall);
