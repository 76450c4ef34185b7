#include "polectl/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "text/unicode.h"

enum polectl_exit polectl_write(struct buffer *text) {
	struct error error;
	bool written = (fputs(buffer_string(text), stdout) >= 0 && fflush(stdout) == 0) ||
		       error_set(&error, "cannot write to stdout: %s", strerror(errno));
	buffer_finish(text);
	return written ? POLECTL_DONE : polectl_fail(POLECTL_REFUSED, &error);
}

enum polectl_exit polectl_print_message(struct prose *prose, bool json, const char *command,
					json_object *message) {
	struct buffer text = {0};
	bool refused = command && !json_get_bool(message, "ok");
	if (json) {
		json_add_text(&text, message);
		buffer_add_string(&text, "\n");
	} else {
		prose_add(prose, command, message, &text);
	}
	if (refused && !json) {
		fprintf(stderr, "polectl: %s", buffer_string(&text));
		text.length = 0;
	}
	enum polectl_exit status = polectl_write(&text);
	return refused ? POLECTL_REFUSED : status;
}

enum polectl_exit polectl_fail(enum polectl_exit status, const struct error *error) {
	struct buffer message = {0};
	unicode_add_printable(&message, error->message, strlen(error->message));
	fprintf(stderr, "polectl: %s\n", buffer_string(&message));
	buffer_finish(&message);
	return status;
}
