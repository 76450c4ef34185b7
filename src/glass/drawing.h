// The operations that write on the glass, erase it or move its cursor.
#pragma once

#include "glass/controller.h"

// Refuses an operation of any other kind.
enum controller_result drawing_apply(struct controller *controller, const struct operation *op);

static inline enum controller_result done_if(bool possible) {
	return possible ? CONTROLLER_DONE : CONTROLLER_REFUSED;
}
