// The commands of an ESC/POS printer: how each begins, how long it is, and what it does. A command
// is a head (its code and parameters), and then perhaps data or a series of blocks.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// GS 8 L has the longest head.
#define ESCPOS_HEAD_MAX 18

enum escpos_role {
	ESCPOS_PRINTS, // It prints something, or changes how the rest is printed.
	ESCPOS_RESETS,
	ESCPOS_STEERS, // It selects a device, or steers the printer's reports and its recovery.
	ESCPOS_FEEDS,  // A line end or a NUL, such as often trails a receipt.
	ESCPOS_ASKS,   // A status request, which the printer answers.
	ESCPOS_KICKS,  // It opens the cash drawer.
	ESCPOS_CUTS,
};

struct escpos_size {
	size_t parameters, data;
	size_t blocks;	  // Each block gives its own size, and then has that many dots.
	bool is_image;	  // The data are dots.
	bool ends_at_nul; // A NUL ends the data early.
};

struct escpos_command {
	const char *code;
	size_t code_length;
	const char *name;
	size_t parameters;
	enum escpos_role role;
	bool is_longer_elsewhere; // On a Star printer the same code takes parameters.
	// Replaces `parameters` where the size varies. Parameters that have yet to come read as 0.
	struct escpos_size (*measure)(const uint8_t *parameters);
	// A block begins with this many bytes. They stand after the parameters when it is measured.
	size_t block_head;
	size_t (*measure_block)(const uint8_t *parameters);
};

// Returns a command whose code agrees with `bytes` as far as both go, or NULL. No code is the
// start of another, so the command is certain once `length` reaches its code_length.
const struct escpos_command *escpos_find(const uint8_t *bytes, size_t length);
