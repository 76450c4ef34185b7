// What a CD5220 unit that also takes Epson commands needs of that set.
#pragma once

#include "sim/set.h"

// The clock goes when the cursor reaches its row.
void sim_epson_stop_clock(struct sim *sim);
