#include "sim/receiver.h"

#include <stdlib.h>

#include "base/alloc.h"

#define BUFFER_SIZE 80 // This is assumed, because no manual gives it.
#define BUSY_AT_FREE 40
#define READY_AT_FREE 50

struct receiver {
	struct sim *sim;
	usec_t byte_time, printer_byte_time;

	struct buffer cable;
	size_t arrived; // How many of the cable's bytes have reached the unit.
	usec_t next_arrival;

	struct buffer waiting;
	bool full; // Set when the room falls to BUSY_AT_FREE, until it is READY_AT_FREE again.
	uint64_t overruns;

	bool has_paper;
	usec_t printer_free;
};

struct receiver *receiver_create(struct sim *sim, usec_t byte_time) {
	struct receiver *receiver = alloc_zeroed(sizeof(*receiver));
	*receiver = (struct receiver){.sim = sim, .byte_time = byte_time, .has_paper = true};
	return receiver;
}

void receiver_destroy(struct receiver *receiver) {
	if (receiver) {
		buffer_finish(&receiver->cable);
		buffer_finish(&receiver->waiting);
		free(receiver);
	}
}

static bool printing(const struct receiver *receiver) {
	return sim_glass(receiver->sim)->printer_selected;
}

static usec_t next_arrival(const struct receiver *receiver) {
	return receiver->arrived < receiver->cable.length ? receiver->next_arrival : NEVER;
}

// The display takes its bytes at once, so any that wait are waiting for the printer.
static usec_t next_departure(const struct receiver *receiver) {
	return receiver->waiting.length > 0 && receiver->has_paper ? receiver->printer_free : NEVER;
}

static void drain(struct receiver *receiver, usec_t now) {
	while (receiver->waiting.length > 0) {
		if (printing(receiver)) {
			if (!receiver->has_paper || receiver->printer_free > now) {
				break;
			}
			receiver->printer_free = now + receiver->printer_byte_time;
		}
		uint8_t byte = receiver->waiting.data[0];
		buffer_drop(&receiver->waiting, 1);
		sim_feed(receiver->sim, &byte, 1);
	}
	size_t room = BUFFER_SIZE - receiver->waiting.length;
	receiver->full = receiver->full ? room < READY_AT_FREE : room <= BUSY_AT_FREE;
}

static void arrive(struct receiver *receiver) {
	if (receiver->waiting.length < BUFFER_SIZE) {
		buffer_add(&receiver->waiting, &receiver->cable.data[receiver->arrived], 1);
	} else {
		receiver->overruns++;
	}
	receiver->arrived++;
	receiver->next_arrival += receiver->byte_time;
}

usec_t receiver_run(struct receiver *receiver, usec_t now) {
	usec_t next;
	while ((next = MIN(next_arrival(receiver), next_departure(receiver))) <= now &&
	       next != NEVER) {
		if (next < next_departure(receiver)) {
			arrive(receiver);
		}
		drain(receiver, next);
	}
	// Dropping only when half has arrived keeps a long backlog cheap.
	if (receiver->arrived * 2 >= receiver->cable.length) {
		buffer_drop(&receiver->cable, receiver->arrived);
		receiver->arrived = 0;
	}
	return next;
}

void receiver_send(struct receiver *receiver, const uint8_t *bytes, size_t length, usec_t now) {
	receiver_run(receiver, now);
	if (next_arrival(receiver) == NEVER) {
		receiver->next_arrival = now + receiver->byte_time;
	}
	buffer_add(&receiver->cable, bytes, length);
	receiver_run(receiver, now);
}

bool receiver_ready(const struct receiver *receiver) {
	return !receiver->full && !sim_glass(receiver->sim)->held_busy &&
	       (receiver->has_paper || !printing(receiver));
}

uint64_t receiver_overruns(const struct receiver *receiver) {
	return receiver->overruns;
}

void receiver_set_printer_speed(struct receiver *receiver, usec_t byte_time) {
	receiver->printer_byte_time = byte_time;
}

void receiver_set_paper(struct receiver *receiver, bool present, usec_t now) {
	receiver_run(receiver, now);
	receiver->has_paper = present;
	receiver->printer_free = MAX(receiver->printer_free, now);
	drain(receiver, now);
}

void receiver_power_cycle(struct receiver *receiver, usec_t now) {
	receiver_run(receiver, now);
	receiver->cable.length = receiver->arrived = receiver->waiting.length = 0;
	receiver->full = false;
	sim_power_cycle(receiver->sim);
}
