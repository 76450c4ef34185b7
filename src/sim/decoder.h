// Gathers the display's bytes into commands by its set's tables, runs them and reports them.
#pragma once

#include "sim/unit.h"

void sim_decoder_take(struct sim *sim, uint8_t byte);
// Drops half a command without a word.
void sim_decoder_forget(struct sim *sim);
// Reports half a command as undefined, and drops it.
void sim_decoder_flush(struct sim *sim);
// Decodes stored bytes without reporting them.
void sim_decoder_replay(struct sim *sim, const uint8_t *bytes, size_t length);

// Splits a whole command. False if its terminator is wrong.
bool sim_command_parse(const struct sim_command *command, const uint8_t *bytes, size_t length,
		       struct sim_call *call);
// Counts a command and tells the hook.
void sim_command_report(struct sim *sim, const struct sim_command *command, const uint8_t *bytes,
			size_t length, enum sim_verdict verdict);
