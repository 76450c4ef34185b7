#include "net/overlap.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool stat_folder(const char *path, struct stat *info) {
	char folder[PATH_MAX];
	snprintf(folder, sizeof(folder), "%.*s.", (int)(basename(path) - path), path);
	return stat(folder, info) == 0;
}

static bool paths_overlap(const char *a, const char *b) {
	struct stat folder_a, folder_b;
	if (strcmp(a, b) == 0) {
		return true; // even if the folder does not exist yet
	}
	return strcmp(basename(a), basename(b)) == 0 && stat_folder(a, &folder_a) &&
	       stat_folder(b, &folder_b) && folder_a.st_dev == folder_b.st_dev &&
	       folder_a.st_ino == folder_b.st_ino;
}

// Gives each IP address one spelling.
static bool spell_host(const struct address *address, char host[INET6_ADDRSTRLEN]) {
	struct sockaddr_storage resolved;
	socklen_t length;
	struct error ignored;
	if (!address_resolve(address, &resolved, &length, &ignored)) {
		return false;
	}
	socket_address_name((struct sockaddr *)&resolved, host);
	return true;
}

// 0.0.0.0 covers every IPv4 address, and :: covers those of both families.
static bool host_covers(const char *wide, const char *narrow) {
	return strcmp(wide, narrow) == 0 || strcmp(wide, "::") == 0 ||
	       (strcmp(wide, "0.0.0.0") == 0 && !strchr(narrow, ':'));
}

bool addresses_overlap(const struct address *a, const struct address *b) {
	if (address_is_file(a) && address_is_file(b)) {
		return paths_overlap(a->path, b->path);
	}
	if (a->kind == ADDRESS_TCP && b->kind == ADDRESS_TCP) {
		char host_a[INET6_ADDRSTRLEN], host_b[INET6_ADDRSTRLEN];
		return a->endpoint.port == b->endpoint.port && spell_host(a, host_a) &&
		       spell_host(b, host_b) &&
		       (host_covers(host_a, host_b) || host_covers(host_b, host_a));
	}
	return a->kind == b->kind && strcmp(a->path, b->path) == 0;
}
