// The pass-through port: hands bytes on, and watches them for the select code.
#pragma once

#include "sim/unit.h"

// Takes a byte while the printer is selected.
void sim_printer_watch(struct sim *sim, uint8_t byte);
// The first `count` bytes that were held back are no select code after all.
void sim_printer_release(struct sim *sim, size_t count);
// Gives the hook what has gathered.
void sim_printer_deliver(struct sim *sim);
enum sim_verdict sim_printer_select(struct sim *sim, bool printer, bool display);
