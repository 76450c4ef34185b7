#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"

// `file` is NULL, with errno set, if it could not be opened.
static bool read_stream(FILE *file, const char *name, size_t max_bytes, struct buffer *out,
			struct error *error) {
	int cause = file ? 0 : errno;
	size_t total = 0;
	while (file && !cause && !feof(file)) {
		uint8_t bytes[4096];
		size_t length = fread(bytes, 1, sizeof(bytes), file);
		total += length;
		cause = ferror(file) ? errno : total > max_bytes ? EFBIG : 0;
		buffer_add(out, bytes, length);
	}
	if (file && file != stdin) {
		fclose(file);
	}
	if (cause == EFBIG) {
		error_format(error, ERROR_TOO_LARGE, "%s has more than %zu bytes", name, max_bytes);
	} else if (cause) {
		error_format(error, ERROR_BAD_REQUEST, "cannot read %s: %s", name, strerror(cause));
	}
	errno = cause;
	return !cause;
}

bool file_read(const char *path, size_t max_bytes, struct buffer *out, struct error *error) {
	return read_stream(fopen(path, "rbe"), path, max_bytes, out, error);
}

// This avoids /dev/stdin, which cannot be opened if it is a socket or another user's pipe.
bool file_read_argument(const char *path, size_t max_bytes, struct buffer *out,
			struct error *error) {
	return strcmp(path, "-") == 0 ? read_stream(stdin, "stdin", max_bytes, out, error)
				      : file_read(path, max_bytes, out, error);
}

bool file_write(int fd, const struct buffer *bytes) {
	for (size_t done = 0; done < bytes->length;) {
		ssize_t written = write(fd, bytes->data + done, bytes->length - done);
		if (written < 0) {
			return false;
		}
		done += (size_t)written;
	}
	return true;
}

int file_replace(const char *path, const struct buffer *bytes) {
	char *draft = alloc_format("%s.new", path);
	unlink(draft);
	int fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	bool replaced = fd >= 0 && file_write(fd, bytes) && rename(draft, path) == 0;
	int cause = errno;
	if (fd >= 0 && !replaced) {
		close(fd);
		unlink(draft);
	}
	free(draft);
	errno = cause;
	return replaced ? fd : -1;
}

usec_t file_changed_at(const struct stat *info) {
	return info->st_ctim.tv_sec * SECOND + info->st_ctim.tv_nsec / 1000;
}
