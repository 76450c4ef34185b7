#include "sim/printer.h"

#include <string.h>

#include "sim/decoder.h"

void sim_printer_release(struct sim *sim, size_t count) {
	struct sim_printer *printer = &sim->printer;
	uint8_t bytes[SELECT_MAX];
	memcpy(bytes, printer->held, count);
	printer->held_length -= count;
	memmove(printer->held, printer->held + count, printer->held_length);

	buffer_add(&printer->out, bytes, count);
	for (size_t i = 0; i < count && sim->glass.display_selected; i++) {
		sim_decoder_take(sim, bytes[i]);
	}
}

// True if the held bytes were a select code, or may yet become one.
static bool try_select(struct sim *sim) {
	struct sim_printer *printer = &sim->printer;
	const struct sim_command *select = sim->set->select;
	size_t length = printer->held_length;
	if (memcmp(printer->held, select->code.bytes, MIN(length, select->code.length)) != 0) {
		return false;
	}
	if (length < select->code.length + select->args + (select->terminator ? 1 : 0)) {
		return true;
	}
	struct sim_call call;
	if (!sim_command_parse(select, printer->held, length, &call) ||
	    select->run(sim, &call) != SIM_COMMAND) {
		return false;
	}
	printer->held_length = 0;
	sim_decoder_forget(sim);
	sim_command_report(sim, select, printer->held, length, SIM_COMMAND);
	return true;
}

void sim_printer_watch(struct sim *sim, uint8_t byte) {
	struct sim_printer *printer = &sim->printer;
	printer->held[printer->held_length++] = byte;
	while (printer->held_length > 0 && !try_select(sim)) {
		bool swallows = sim->set->select_swallows && !sim->lenient;
		sim_printer_release(sim, swallows ? printer->held_length : 1);
	}
}

void sim_printer_deliver(struct sim *sim) {
	struct buffer *out = &sim->printer.out;
	if (out->length > 0 && sim->hooks.printed) {
		sim->hooks.printed(sim->hooks.context, out->data, out->length);
	}
	out->length = 0;
}

enum sim_verdict sim_printer_select(struct sim *sim, bool printer, bool display) {
	sim_printer_deliver(sim);
	sim->glass.printer_selected = printer;
	sim->glass.display_selected = display;
	return SIM_COMMAND;
}
