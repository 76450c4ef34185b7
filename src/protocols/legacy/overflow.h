// Keeps the whole of a row that is too long for the till's own display, so that the amount at its
// end is fitted to the real display instead of being cut.
//
// A command that carries a row says where the row ends. Plain text does not: it wraps to the next
// row, and many tills rely on that. It counts as one row only where the wrap splits an amount.
#pragma once

#include "glass/controller.h"
#include "protocols/legacy/picture.h"

// The cells beyond the edge. The row's last cell has its number as a tag, so that a tail scrolls
// with its row and is forgotten when that cell is overwritten.
struct tail {
	size_t length;
	struct glass_cell cells[PICTURE_ROW_MAX];
};

// A zeroed one is ready for use. It holds no pointer, so it can be copied.
struct overflow {
	struct tail tails[GLASS_MAX_ROWS + 1];

	// While text goes on past the end of a row:
	uint8_t spill;		// The tag of the tail that has what has come since, or else 0.
	struct glass unwrapped; // The glass as it would be if the cursor had stayed on that row.
};

// Call these before and after each operation that the controller is given.
void overflow_before(struct overflow *overflow, struct controller *controller,
		     const struct operation *op);
void overflow_after(struct overflow *overflow, struct controller *controller,
		    const struct operation *op);

// Takes the picture, with its rows whole.
void overflow_take_picture(const struct overflow *overflow, const struct controller *controller,
			   struct picture *picture);
// Whether a wrap may have split an amount, but may as well lie between two numbers.
bool overflow_is_in_doubt(const struct overflow *overflow, const struct controller *controller);
