// Gathers a JSON object that spans lines, as a pretty-printer writes it. When such an object is
// broken, its remaining lines are passed over, so that none of them is taken for a request.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

enum indented_state { INDENTED_OUTSIDE, INDENTED_GATHERING, INDENTED_SKIPPING };

// A zeroed one is outside any object.
struct indented {
	enum indented_state state;
	struct buffer text;
	size_t margin;	 // The column of the opening brace.
	size_t depth;	 // How many objects and arrays are open.
	uint64_t arrays; // A bit for each of those, set for an array. The innermost is the lowest.
	char last;	 // The character that ended the latest line.
	bool has_indent; // Some line began to the right of the margin.
	bool looks_closed; // The latest line was a lone } that may have been the object's last.
};

enum indented_result { INDENTED_PENDING, INDENTED_WHOLE, INDENTED_BROKEN };

enum indented_cut {
	INDENTED_NOT_CUT,
	INDENTED_CUT, // The line begins the next request.
	// The line may be the next request, or a nested value whose comma is missing. It is nested
	// if the object's closing brackets are still to come.
	INDENTED_IN_DOUBT,
};

// Forgets the object. It is then outside any.
void indented_finish(struct indented *object);

// The functions below take a line that is not blank, without its indent and its line end.

// Whether the line goes to indented_add: it is a lone `{`, or it belongs to the object in hand.
bool indented_takes(const struct indented *object, const char *line, size_t length);
// Whether a line cuts the object in hand short. `lines` also holds what has come after that line.
enum indented_cut indented_cut_by(const struct indented *object, size_t indent, const char *lines,
				  size_t length);
// After INDENTED_WHOLE, use `text` and call indented_finish. INDENTED_BROKEN sets `error`, and
// comes only once for an object.
enum indented_result indented_add(struct indented *object, size_t indent, const char *line,
				  size_t length, size_t max_bytes, struct error *error);
// Gives up waiting for the rest of the object. Returns false if there was none to wait for.
bool indented_abandon(struct indented *object, struct error *error);
