// JSON requests, from the parser to the glass. Whatever comes back is one line of valid JSON.
#include <string.h>

#include "api/dispatch.h"
#include "fuzz/support/dialogue.h"

static void ask(struct session *session, struct span line) {
	session_handle_text(session, line.data, line.length);
}

static void hear(void *context MAYBE_UNUSED, const struct message *message) {
	struct buffer text = {0};
	json_add_text(&text, message->json);
	const char *line = buffer_string(&text);
	struct error error;
	json_object *parsed = json_parse_object(line, text.length, SIZE_MAX, &error);
	REQUIRE(parsed, "%s in %s", error.message, line);
	REQUIRE(!strchr(line, '\n'), "more than one line: %s", line);
	if (!message->command) {
		REQUIRE(json_get(parsed, "event"), "neither reply nor event: %s", line);
	} else if (!json_get_bool(parsed, "ok")) {
		json_object *refusal = json_get(parsed, "error");
		REQUIRE(*json_get_string(refusal, "code") && *json_get_string(refusal, "message"),
			"a refusal without a reason: %s", line);
	}
	json_object_put(parsed);
	buffer_finish(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	dialogue_run(&(struct dialogue){ask, hear, NULL}, (struct span){(const char *)data, size});
	return 0;
}
