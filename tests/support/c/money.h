// How tills around the world write an amount.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum money_form { MONEY_POSITIVE, MONEY_NEGATIVE, MONEY_ACCOUNTING, MONEY_FORMS };

struct money_format {
	const char *name;
	const char *patterns[MONEY_FORMS]; // # stands for the digits
	const char *group, *point;
	unsigned decimals;
	uint32_t zero;
};

extern const struct money_format money_formats[];
extern const size_t money_format_count;
