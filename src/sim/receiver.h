// What stands before a simulated display: the cable's speed, the unit's receive buffer with its
// busy line, and a printer that may be slow or out of paper.
#pragma once

#include "sim/sim.h"

struct receiver;

// `sim` must outlive the receiver. `byte_time` is how long the cable takes for one byte.
struct receiver *receiver_create(struct sim *sim, usec_t byte_time);
void receiver_destroy(struct receiver *receiver);

// Puts bytes on the cable. Those that reach a full buffer are lost.
void receiver_send(struct receiver *receiver, const uint8_t *bytes, size_t length, usec_t now);
// Lets time pass. Returns when there is next something to do, or NEVER.
usec_t receiver_run(struct receiver *receiver, usec_t now);
// The line that reaches the host's DSR, as of the last call above.
bool receiver_ready(const struct receiver *receiver);
// How many bytes met a full buffer.
uint64_t receiver_overruns(const struct receiver *receiver);

// `byte_time` is how long the printer takes for one byte; 0 keeps up with any cable.
void receiver_set_printer_speed(struct receiver *receiver, usec_t byte_time);
void receiver_set_paper(struct receiver *receiver, bool present, usec_t now);
// Empties the cable and the buffer, and power-cycles the display.
void receiver_power_cycle(struct receiver *receiver, usec_t now);
