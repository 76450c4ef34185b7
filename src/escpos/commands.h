// The commands of an ESC/POS printer: how each begins, and how long it is. A command is a head
// (its code and parameters), and then perhaps data.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// GS 8 L has the longest head.
#define ESCPOS_HEAD_MAX 18

struct escpos_size {
	size_t parameters, data;
	bool is_image;	  // The data are dots.
	bool ends_at_nul; // A NUL ends the data early.
};

struct escpos_command {
	const char *code;
	size_t code_length;
	const char *name;
	size_t parameters;
	// Replaces `parameters` where the size varies. Parameters that have yet to come read as 0.
	struct escpos_size (*measure)(const uint8_t *parameters);
};

// Returns a command whose code agrees with `bytes` as far as both go, or NULL. No code is the
// start of another, so the command is certain once `length` reaches its code_length.
const struct escpos_command *escpos_find(const uint8_t *bytes, size_t length);
