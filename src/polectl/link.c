#include "polectl/link.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/permission.h"

#define PROBE_ID "polectl probe"
#define PROBE "{\"cmd\":\"hello\",\"id\":\"" PROBE_ID "\"}\n"
#define MESSAGE_MAX (64 << 20)
#define READ_SIZE (16 << 10)

// On Linux the timeout for sending also applies to connect().
static bool connect_to(struct link *link, const struct sockaddr *address, socklen_t length,
		       struct error *error) {
	struct timeval limit = duration_to_timeval(link->timeout);
	int fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit)) == 0 &&
	    connect(fd, address, length) == 0) {
		link->fd = fd;
		return true;
	}
	error_format(error, errno == EACCES ? ERROR_DENIED : ERROR_OFFLINE, "%s",
		     strerror(errno == EINPROGRESS || errno == EAGAIN ? ETIMEDOUT : errno));
	if (fd >= 0) {
		close(fd);
	}
	return false;
}

static bool connect_by_name(struct link *link, const struct endpoint *endpoint,
			    struct error *error) {
	char port[16];
	snprintf(port, sizeof(port), "%u", endpoint->port);
	struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
	// What poled takes for all of this machine's addresses includes the loopback one.
	const char *host = strcmp(endpoint->host, "*") == 0 ? "127.0.0.1" : endpoint->host;
	int failure = getaddrinfo(host, port, &hints, &found);
	if (failure) {
		return error_set(error, "%s", gai_strerror(failure));
	}
	bool connected = false;
	for (const struct addrinfo *at = found; at && !connected; at = at->ai_next) {
		connected = connect_to(link, at->ai_addr, at->ai_addrlen, error);
	}
	freeaddrinfo(found);
	return connected;
}

static bool try_address(struct link *link, const struct address *address, struct error *error) {
	struct sockaddr_storage local;
	socklen_t length;
	link->address = address->text;
	if (address->kind == ADDRESS_TCP) {
		return connect_by_name(link, &address->endpoint, error);
	}
	if (!address_resolve(address, &local, &length, error)) {
		return false;
	}
	if (connect_to(link, (struct sockaddr *)&local, length, error)) {
		return true;
	}
	if (error->code == ERROR_DENIED) {
		char advice[PERMISSION_ADVICE_MAX];
		permission_advise(address->path, advice);
		error_format(&link->denial, ERROR_DENIED,
			     "%s would give more access, but permission is denied: %s",
			     address->text, advice);
		error_format(error, ERROR_DENIED, "Permission denied: %s", advice);
	}
	return false;
}

bool link_open(struct link *link, const struct polectl_options *options, struct error *error) {
	*link = (struct link){.fd = -1, .timeout = options->timeout};
	struct buffer causes = {0};
	for (size_t i = 0; i < options->address_count && link->fd < 0; i++) {
		if (!try_address(link, &options->addresses[i], error)) {
			buffer_add_format(&causes, "%s%s (%s)", i ? " or " : "", link->address,
					  error->message);
		}
	}
	error_format(error, ERROR_OFFLINE, "cannot reach poled at %s", buffer_string(&causes));
	buffer_finish(&causes);
	link->last_heard = clock_steady();
	return link->fd >= 0;
}

void link_close(struct link *link) {
	if (link->fd >= 0) {
		close(link->fd);
	}
	buffer_finish(&link->input);
}

static void send_text(struct link *link, const char *text) {
	size_t length = strlen(text);
	for (ssize_t sent; length > 0; text += sent, length -= (size_t)sent) {
		sent = send(link->fd, text, length, MSG_NOSIGNAL);
		if (sent < 0 && errno != EINTR) {
			return;
		}
		sent = MAX(sent, 0);
	}
}

void link_send(struct link *link, json_object *request) {
	struct buffer line = {0};
	json_add_text(&line, request);
	buffer_add_string(&line, "\n");
	send_text(link, buffer_string(&line));
	buffer_finish(&line);
}

static bool read_more(struct link *link, struct error *error) {
	uint8_t bytes[READ_SIZE];
	ssize_t length = read(link->fd, bytes, sizeof(bytes));
	if (length <= 0) {
		return error_set(error, "poled at %s closed the connection", link->address);
	}
	buffer_add(&link->input, bytes, (size_t)length);
	link->last_heard = clock_steady();
	link->awaits_probe = false;
	return true;
}

// Silence is normal while a job waits or nothing changes. So after half of the timeout this sends a
// probe, and gives up only if that goes unanswered too.
static bool await_input(struct link *link, usec_t deadline, struct error *error) {
	usec_t limit = link->last_heard + link->timeout / 2;
	usec_t wait = MAX(MIN(deadline, limit) - clock_steady(), 0);
	struct pollfd state = {.fd = link->fd, .events = POLLIN};
	if (poll(&state, 1, (int)((wait + MILLISECOND - 1) / MILLISECOND)) > 0) {
		return read_more(link, error);
	}
	if (clock_steady() < limit) {
		return true;
	}
	if (link->awaits_probe) {
		return error_set(error, "no answer from %s for %g s: is poled stopped?",
				 link->address, (double)link->timeout / SECOND);
	}
	send_text(link, PROBE);
	link->awaits_probe = true;
	link->last_heard = clock_steady();
	return true;
}

static bool is_from_poled(json_object *message) {
	return json_get(message, "ok") || json_get(message, "event");
}

// Leaves `*message` NULL if no whole line is there, or if it only answers a probe.
static bool take_line(struct link *link, json_object **message, struct error *error) {
	struct buffer *input = &link->input;
	const uint8_t *end = input->length ? memchr(input->data, '\n', input->length) : NULL;
	if (!end && input->length < MESSAGE_MAX) {
		return true;
	}
	size_t length = end ? (size_t)(end - input->data) + 1 : input->length;
	json_object *line = json_parse_object((char *)input->data, length - 1, MESSAGE_MAX, error);
	buffer_drop(input, length);
	bool valid = is_from_poled(line);
	if (valid && strcmp(json_get_string(line, "id"), PROBE_ID) != 0) {
		link->was_refused_access |= strcmp(json_get_string(json_get(line, "error"), "code"),
						   error_code_name(ERROR_DENIED)) == 0;
		*message = line;
		return true;
	}
	json_object_put(line);
	return valid || error_set(error, "what answers at %s is not a json listener of poled",
				  link->address);
}

bool link_receive(struct link *link, usec_t deadline, json_object **message, struct error *error) {
	*message = NULL;
	for (;;) {
		size_t before = link->input.length;
		if (!take_line(link, message, error)) {
			return false;
		}
		if (*message || clock_steady() >= deadline) {
			return true;
		}
		if (link->input.length == before && !await_input(link, deadline, error)) {
			return false;
		}
	}
}
