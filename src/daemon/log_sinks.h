// Where the daemon's log goes.
#pragma once

// To the journal if standard error is connected to it, else to standard error.
void log_sinks_choose(void);
