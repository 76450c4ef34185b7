// The transport `sim`: a simulated unit inside the daemon, with its busy line on DSR and CTS.
#pragma once

#include "drivers/profile.h"
#include "sim/sim.h"

// Describes a simulated unit of the profile's kind. The result points into `profile`.
struct sim_options profile_sim_options(const struct profile *profile);
