// The ESC/POS printer commands that tills send to a display by mistake.
#pragma once

#include "sim/set.h"

// A function letter, a 16-bit length and that many bytes.
sim_measure sim_measure_block;
