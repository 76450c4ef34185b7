#include "net/socket.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/log.h"

void inherited_sockets_init(struct inherited_sockets *inherited) {
	*inherited = (struct inherited_sockets){0};
	inherited->count = sd_listen_fds_with_names(true, &inherited->names);
	pty_store_init(&inherited->ptys, inherited->names, inherited->count);
}

void inherited_sockets_finish(struct inherited_sockets *inherited) {
	for (int i = 0; i < inherited->count; i++) {
		free(inherited->names[i]);
	}
	free(inherited->names);
	pty_store_finish(&inherited->ptys);
}

static bool failed(struct error *error) {
	return address_refuse(errno, error);
}

static bool set_owner(const char *path, const struct listener_settings *settings,
		      struct error *error) {
	if (settings->group != (gid_t)-1 && chown(path, (uid_t)-1, settings->group) < 0) {
		return errno == EPERM
			       ? error_set(error, "group: poled's user is not a member of it")
			       : failed(error);
	}
	return chmod(path, settings->mode) == 0 || failed(error);
}

static void remember_path(struct listening_socket *socket, const char *path) {
	struct stat info;
	if (lstat(path, &info) == 0) {
		socket->own_path = path;
		socket->own_inode = info.st_ino;
	}
}

// A socket file is stale if nothing answers at it.
static bool clear_stale_socket(const char *path, const struct sockaddr *address, socklen_t length,
			       struct error *error) {
	struct stat info;
	if (lstat(path, &info) < 0) {
		return true;
	}
	if (!S_ISSOCK(info.st_mode)) {
		return error_set(error, "the path exists and is not a socket");
	}
	int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (probe >= 0) {
		if (connect(probe, address, length) < 0 && errno == ECONNREFUSED) {
			unlink(path);
		}
		close(probe);
	}
	return true;
}

static bool open_bound(struct listening_socket *bound, const struct listener_settings *settings,
		       struct error *error) {
	const char *path = settings->address.kind == ADDRESS_UNIX ? settings->address.path : NULL;
	struct sockaddr *local = (struct sockaddr *)&bound->local;
	socklen_t length;
	if (!address_resolve(&settings->address, &bound->local, &length, error) ||
	    (path && !clear_stale_socket(path, local, length, error))) {
		return false;
	}
	bound->fd = socket(local->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (bound->fd < 0 ||
	    setsockopt(bound->fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) < 0 ||
	    bind(bound->fd, local, length) < 0) {
		return failed(error);
	}
	if (path) {
		remember_path(bound, path);
	}
	// Nobody can connect before `listen`, so the file's first mode does no harm.
	return (!path || set_owner(path, settings, error)) &&
	       (listen(bound->fd, SOMAXCONN) == 0 || failed(error));
}

static bool adopt(struct listening_socket *socket, int inherited, struct error *error) {
	if (sd_is_socket(inherited, AF_UNSPEC, SOCK_STREAM, 1) <= 0) {
		return error_set(error, "it is not a listening stream socket");
	}
	socklen_t length = sizeof(socket->local);
	socket->fd = fcntl(inherited, F_DUPFD_CLOEXEC, 0);
	return (socket->fd >= 0 && fcntl(socket->fd, F_SETFL, O_NONBLOCK) == 0 &&
		getsockname(socket->fd, (struct sockaddr *)&socket->local, &length) == 0) ||
	       failed(error);
}

static bool open_inherited(struct listening_socket *socket, const char *name,
			   const struct inherited_sockets *inherited, struct error *error) {
	int found = -1;
	for (int i = 0; i < inherited->count; i++) {
		if (strcmp(inherited->names[i], name) == 0 && found >= 0) {
			return error_set(error, "systemd passed several sockets of that name");
		}
		found = strcmp(inherited->names[i], name) == 0 ? SD_LISTEN_FDS_START + i : found;
	}
	if (found < 0) {
		return error_set(error, "systemd passed no such socket; see FileDescriptorName=");
	}
	return adopt(socket, found, error);
}

static bool listens_at(int fd, const struct address *address) {
	struct sockaddr_storage wanted;
	socklen_t length;
	struct error reported_later;
	if (address->kind == ADDRESS_UNIX) {
		return sd_is_socket_unix(fd, SOCK_STREAM, 1, address->path, 0) > 0;
	}
	return address_resolve(address, &wanted, &length, &reported_later) &&
	       sd_is_socket_sockaddr(fd, SOCK_STREAM, (struct sockaddr *)&wanted, length, 1) > 0;
}

// If systemd already listens at the address, its socket is used. So enabling the socket unit needs
// no change to the configuration.
static bool open_address(struct listening_socket *socket, const struct listener_settings *settings,
			 const struct inherited_sockets *inherited, struct error *error) {
	for (int fd = SD_LISTEN_FDS_START; fd < SD_LISTEN_FDS_START + inherited->count; fd++) {
		if (listens_at(fd, &settings->address)) {
			return adopt(socket, fd, error);
		}
	}
	return open_bound(socket, settings, error);
}

static bool open_pty(struct listening_socket *socket, const struct listener_settings *settings,
		     struct pty_store *ptys, struct error *error) {
	socket->pty = pty_store_acquire(ptys, settings->address.path, error);
	if (!socket->pty) {
		return false;
	}
	socket->fd = socket->pty->master;
	// It may still have the group that an earlier configuration gave it.
	if (settings->group == (gid_t)-1 && chown(socket->pty->name, (uid_t)-1, getegid()) < 0) {
		log_warning(NULL, "cannot give %s poled's group: %s", settings->address.path,
			    strerror(errno));
	}
	return set_owner(socket->pty->name, settings, error);
}

bool listening_socket_open(struct listening_socket *socket,
			   const struct listener_settings *settings,
			   struct inherited_sockets *inherited, struct error *error) {
	*socket = (struct listening_socket){.fd = -1};
	const struct address *address = &settings->address;
	bool opened = address->kind == ADDRESS_PTY
			      ? open_pty(socket, settings, &inherited->ptys, error)
		      : address->kind == ADDRESS_SYSTEMD
			      ? open_inherited(socket, address->path, inherited, error)
			      : open_address(socket, settings, inherited, error);
	if (!opened) {
		listening_socket_close(socket);
		return error_prefix(error, "cannot listen on %s", address->text);
	}
	return true;
}

void listening_socket_close(struct listening_socket *socket) {
	struct stat info;
	if (socket->pty) {
		pty_store_release(socket->pty);
	} else if (socket->fd >= 0) {
		if (socket->own_path && lstat(socket->own_path, &info) == 0 &&
		    info.st_ino == socket->own_inode) {
			unlink(socket->own_path);
		}
		close(socket->fd);
	}
	*socket = (struct listening_socket){.fd = -1};
}
