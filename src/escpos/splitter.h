// Finds where the jobs end in a stream of printer bytes: after a cut, a drawer kick or a status
// request. A kick is parted from what prints before it, so that it can be dropped by itself.
#pragma once

#include "escpos/scanner.h"

// A zeroed splitter stands at the start of a job. The other fields describe the job so far.
struct escpos_splitter {
	struct escpos_scanner scanner;
	size_t length;
	unsigned roles;	       // A bit for the role of each of its whole commands.
	enum escpos_role last; // The role of the last one.
	size_t requests;       // How many of them ask for the status.
	bool is_cut;	       // It has a cut, and prints nothing after that.
};

// `data` begins at the job's start, and holds all that has come. Returns true where the job ends.
// After an unknown command it never does, because a cut may then be dots of that command's image.
bool escpos_split(struct escpos_splitter *splitter, const uint8_t *data, size_t size);
// Whether the job so far ends in what looks like a cut, a kick or a request.
bool escpos_may_end(const struct escpos_splitter *splitter);
// Ends the job, whose bytes are then the first `length`. Zero the splitter before the next one.
void escpos_end(struct escpos_splitter *splitter);

// Whether the job does nothing but ask for the status, perhaps after a reset.
bool escpos_only_polls(const struct escpos_splitter *splitter);
bool escpos_resets(const struct escpos_splitter *splitter);
// Whether the job prints, cuts, or changes how the rest is printed.
bool escpos_prints(const struct escpos_splitter *splitter);
// Whether the job opens the drawer and prints nothing.
bool escpos_only_kicks(const struct escpos_splitter *splitter);
// Whether the job is a receipt or a part of one, which other senders' bytes must not come into.
bool escpos_is_receipt(const struct escpos_splitter *splitter);
