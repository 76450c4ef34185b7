// Reads a number as an amount of money, for a display that has only digits, a point and a minus.
#pragma once

#include "text/number.h"

// "-12 345,60 €" has "-12345.60" as its plain form.
struct amount {
	struct buffer plain;
	bool has_decimals;
	bool is_bare;	 // It has no currency, no decimals and no groups.
	bool ends_text;	 // Only spaces, a tax letter or a * follow it.
	bool is_unclear; // It is money, but `plain` may be wrong about its value or its sign.
};

// Returns false if the number is something else: a quantity, a percentage, a time or a date. Call
// buffer_finish on `plain` either way.
bool amount_read(struct amount *amount, const struct text *text, const struct number *number);
// Whether the last word before `end` names a sum of money, as "Total:" does.
bool amount_is_announced(const struct text *text, size_t end);
