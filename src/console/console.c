#include "console/console.h"

#include "api/dispatch.h"
#include "console/words.h"

static void list_displays(const struct session *session, struct names *names) {
	struct selection displays;
	struct error lacks_token;
	session_select(session, NULL, &displays, &lacks_token);
	for (size_t i = 0; i < displays.count; i++) {
		names_add(names, display_name(displays.items[i]));
	}
	selection_finish(&displays);
}

void console_handle_line(struct session *session, const char *line, size_t length) {
	struct words_context context = {0};
	struct error error;
	list_displays(session, &context.displays);
	json_object *request = words_from_line(line, length, &context, &error);
	if (request) {
		session_handle_warned(session, request, &context.warnings);
	} else {
		session_refuse(session, &error);
	}
	json_object_put(request);
	words_context_finish(&context);
}
