// What an Epson unit that also takes CD5220 commands needs of that set.
#pragma once

#include "sim/set.h"

// The next command stops the marquee, clears its row and goes home.
void sim_cd5220_stop_marquee(struct sim *sim);
