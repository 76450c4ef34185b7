// Plain words, from the parser to the answer, which must not be able to steer a terminal.
#include "console/console.h"
#include "console/prose.h"
#include "fuzz/support/dialogue.h"

static void ask(struct session *session, struct span line) {
	console_handle_line(session, line.data, line.length);
}

static void hear(void *prose, const struct message *message) {
	struct buffer text = {0};
	prose_add(prose, message->command, message->json, &text);
	require_printable(buffer_string(&text), text.length, "\n");
	REQUIRE(!message->command || (text.length > 0 && text.data[text.length - 1] == '\n'),
		"the answer to %s is not whole lines: %s", message->command, buffer_string(&text));
	buffer_finish(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	struct prose prose = {0};
	dialogue_run(&(struct dialogue){ask, hear, &prose},
		     (struct span){(const char *)data, size});
	prose_finish(&prose);
	return 0;
}
