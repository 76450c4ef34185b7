// A preload library that makes the folder DISK_SHIM_FOLDER a slow or a full disk.
//
// A call on a path in that folder blocks for as long as a test holds a lock on the file
// FOLDER.CALL, where CALL is open, read, rename or unlink. While FOLDER.full exists, no file can be
// made there.
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS
#undef _FORTIFY_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

// The C library's function of that name, or a sanitizer's.
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

// Returns -1 if the path is not on the disk, or if the test has made no such file.
static int open_control(const char *path, const char *name) {
	const char *folder = getenv("DISK_SHIM_FOLDER");
	char control[PATH_MAX];
	if (!folder || strncmp(path, folder, strlen(folder)) != 0) {
		return -1;
	}
	snprintf(control, sizeof(control), "%s.%s", folder, name);
	return openat64(AT_FDCWD, control, O_RDONLY | O_CLOEXEC);
}

static void stall(const char *path, const char *call) {
	int gate = open_control(path, call);
	if (gate >= 0) {
		flock(gate, LOCK_SH);
		close(gate);
	}
}

static int open_on_disk(const char *path, int flags, va_list args) {
	mode_t mode = flags & O_CREAT ? va_arg(args, mode_t) : 0;
	stall(path, "open");
	int full = flags & O_CREAT ? open_control(path, "full") : -1;
	if (full >= 0) {
		close(full);
		errno = ENOSPC;
		return -1;
	}
	return openat64(AT_FDCWD, path, flags, mode);
}

// poled calls one name or the other, depending on how it was built.
#define DEFINE_OPEN(name)                                        \
	int name(const char *file, int oflag, ...) {             \
		va_list args;                                    \
		va_start(args, oflag);                           \
		int fd = open_on_disk(file, oflag, args);        \
		va_end(args);                                    \
		return fd;                                       \
	}                                                        \
	FILE *f##name(const char *filename, const char *modes) { \
		stall(filename, "read");                         \
		return NEXT(f##name)(filename, modes);           \
	}

DEFINE_OPEN(open)
DEFINE_OPEN(open64)

int rename(const char *old, const char *new) {
	stall(old, "rename");
	return renameat(AT_FDCWD, old, AT_FDCWD, new);
}

int unlink(const char *name) {
	stall(name, "unlink");
	return unlinkat(AT_FDCWD, name, 0);
}
