#include "base/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool file_read(const char *path, size_t most, struct buffer *out, struct error *error) {
	FILE *file = fopen(path, "rbe");
	int cause = file ? 0 : errno;
	size_t total = 0;
	while (file && !cause && !feof(file)) {
		uint8_t bytes[4096];
		size_t length = fread(bytes, 1, sizeof(bytes), file);
		total += length;
		cause = ferror(file) ? errno : total > most ? EFBIG : 0;
		buffer_add(out, bytes, length);
	}
	if (file) {
		fclose(file);
	}
	if (cause == EFBIG) {
		error_format(error, ERROR_TOO_LARGE, "%s has more than %zu bytes", path, most);
	} else if (cause) {
		error_format(error, ERROR_BAD_REQUEST, "cannot read %s: %s", path, strerror(cause));
	}
	errno = cause;
	return !cause;
}
