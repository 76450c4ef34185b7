#include "port/dial.h"

#include <errno.h>
#include <event2/event.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"

// The kernel repeats a SYN after 1 s and then ever more rarely; a new attempt is quicker.
#define CONNECT_LIMIT (1500 * MILLISECOND)
#define LOOKUP_LIMIT (15 * SECOND)

static void fail_lookup(struct dial *dial) {
	struct trouble trouble;
	trouble_set(&trouble, "check the host's name, or give its address instead",
		    "cannot look up %s: %s", dial->host->settings->endpoint.host,
		    dial->host->lookup->failure);
	dial->done(dial, -1, &trouble);
}

// A host that is off gives different errors from one attempt to the next. They share their advice,
// so that the port takes them for one obstacle and logs it once.
static void fail_connect(struct dial *dial, int cause) {
	const char *name = dial->host->settings->name;
	struct trouble trouble;
	if (cause == ECONNREFUSED) {
		trouble_set(&trouble, "check the port number, and that the device server runs",
			    "%s refuses the connection", name);
	} else {
		trouble_set(&trouble, "check the device server's power, address and network cable",
			    "cannot reach %s: %s", name,
			    cause == ETIMEDOUT ? "no answer" : strerror(cause));
	}
	dial->done(dial, -1, &trouble);
}

static int release_socket(struct dial *dial) {
	int fd = event_get_fd(dial->writable);
	event_free(dial->writable);
	dial->writable = NULL;
	timer_set(&dial->timer, NEVER);
	return fd;
}

static void on_writable(evutil_socket_t fd, short what, void *context);

// `cause` is the errno of the previous address, or 0.
static void try_next(struct dial *dial, int cause) {
	const struct lookup_answer *answer = dial->host->lookup;
	while (dial->tried < answer->count) {
		const struct sockaddr_in6 *address = &answer->addresses[dial->tried++];
		int fd =
			socket(address->sin6_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
		if (fd >= 0 &&
		    (connect(fd, (const struct sockaddr *)address, sizeof(*address)) == 0 ||
		     errno == EINPROGRESS)) {
			dial->writable = alloc_check(
				event_new(dial->host->loop->base, fd, EV_WRITE, on_writable, dial));
			event_add(dial->writable, NULL);
			timer_set(&dial->timer, clock_steady() + CONNECT_LIMIT);
			return;
		}
		cause = cause ? cause : errno; // the first address's error says more
		if (fd >= 0) {
			close(fd);
		}
	}
	fail_connect(dial, cause);
}

static void on_writable(evutil_socket_t fd, short what MAYBE_UNUSED, void *context) {
	struct dial *dial = context;
	int cause = 0;
	getsockopt(fd, SOL_SOCKET, SO_ERROR, &cause, &(socklen_t){sizeof(cause)});
	release_socket(dial);
	if (cause == 0) {
		dial->done(dial, fd, NULL);
	} else {
		close(fd);
		try_next(dial, cause);
	}
}

static void on_looked_up(void *context) {
	struct dial *dial = context;
	dial->lookup = NULL;
	timer_set(&dial->timer, NEVER);
	if (dial->host->lookup->count > 0) {
		try_next(dial, 0);
	} else {
		fail_lookup(dial);
	}
}

static void on_timer(void *context) {
	struct dial *dial = context;
	if (dial->writable) {
		close(release_socket(dial));
		try_next(dial, ETIMEDOUT);
	} else if (dial->lookup) {
		lookup_cancel(dial->lookup);
		on_looked_up(dial);
	} else {
		timer_set(&dial->timer, clock_steady() + LOOKUP_LIMIT);
		struct transport_host *host = dial->host;
		dial->lookup = lookup_start(host->loop, &host->settings->endpoint, host->lookup,
					    on_looked_up, dial);
	}
}

void dial_init(struct dial *dial, struct transport_host *host,
	       void (*done)(struct dial *dial, int fd, const struct trouble *trouble)) {
	*dial = (struct dial){.host = host, .done = done};
	if (!host->lookup) {
		host->lookup = alloc_zeroed(sizeof(*host->lookup));
	}
	timer_init(&dial->timer, host->loop, on_timer, dial);
	timer_set(&dial->timer, 0);
}

void dial_finish(struct dial *dial) {
	if (dial->lookup) {
		lookup_cancel(dial->lookup);
	}
	if (dial->writable) {
		close(release_socket(dial));
	}
	timer_finish(&dial->timer);
}
