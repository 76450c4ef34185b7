#include "polesim/output.h"

#include <errno.h>
#include <string.h>

#include "text/unicode.h"

bool polesim_output_open(const char *path, FILE **file, struct error *error) {
	*file = path ? fopen(path, "we") : NULL;
	return !path || *file || error_set(error, "cannot write %s: %s", path, strerror(errno));
}

bool polesim_output_write(FILE *file, const char *name, const struct buffer *bytes,
			  struct error *error) {
	if (!file || bytes->length == 0) {
		return true;
	}
	return (fwrite(bytes->data, bytes->length, 1, file) == 1 && fflush(file) == 0) ||
	       error_set(error, "cannot write %s: %s", name, strerror(errno));
}

void polesim_output_error(const struct error *error) {
	struct buffer message = {0};
	unicode_add_printable(&message, error->message, strlen(error->message));
	fprintf(stderr, "polesim: %s\n", buffer_string(&message));
	buffer_finish(&message);
}
