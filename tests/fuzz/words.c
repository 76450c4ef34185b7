// Plain words, from the parser to the answer, which must not be able to steer a terminal.
#include "console/words.h"
#include "api/dispatch.h"
#include "console/prose.h"
#include "fuzz/support/dialogue.h"

static void ask(struct session *session, struct span line) {
	struct error error;
	json_object *request = words_from_line(line.data, line.length, &error);
	if (request) {
		session_handle(session, request);
		json_object_put(request);
	} else {
		session_refuse(session, &error);
	}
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
