// The transports `tcp:` and `rfc2217:`: a serial port behind a device server.
#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "port/dial.h"
#include "port/rfc2217.h"
#include "port/tcp.h"

// A server whose port is taken accepts, and then hangs up. No job may begin on such a connection,
// so a new one counts as open only after this long.
#define HANG_UP_LIMIT (200 * MILLISECOND)
#define AGREEMENT_LIMIT (3 * SECOND)
// Not every server confirms the settings and reports the modem lines.
#define SETTLE_LIMIT SECOND
#define PEER_CHECK_INTERVAL SECOND
// On a healthy network, bytes may go unacknowledged for this long: a round trip and a delayed ACK.
#define ACK_ALLOWANCE (400 * MILLISECOND)
// The outbox can grow only if a server keeps negotiating and never reads the answers.
#define OUTBOX_MAX (64 << 10)

#define ADVICE_SERVER "check the device server and the network"
#define ADVICE_TELNET "set the server's port to RFC 2217 with these line settings, or use tcp:"

struct remote {
	struct transport transport;
	struct transport_host *host;
	enum { REMOTE_DIALING, REMOTE_GREETING, REMOTE_OPEN, REMOTE_LOST } state;
	struct dial dial;
	int fd;
	struct event *readable, *writable;
	struct timer timer;   // ends the greeting, then checks on the peer
	struct buffer outbox; // taken, but not in the socket yet
	bool is_telnet;
	struct rfc2217 codec;
};

static struct remote *remote_of(struct transport *transport) {
	return CONTAINER_OF(transport, struct remote, transport);
}

static void lose(struct remote *remote, const char *advice, const char *what) {
	struct trouble trouble;
	trouble_set(&trouble, advice, "%s %s", remote->host->settings->name, what);
	remote->state = REMOTE_LOST;
	event_del(remote->readable);
	event_del(remote->writable);
	timer_set(&remote->timer, NEVER);
	remote->host->lost(remote->host, &trouble);
}

// `cause` is an errno, or 0 for an orderly end.
static void lose_connection(struct remote *remote, int cause) {
	if (cause != 0 && cause != ECONNRESET && cause != EPIPE) {
		lose(remote, ADVICE_SERVER, "has stopped answering");
	} else if (remote->state == REMOTE_GREETING) {
		lose(remote, "check that its serial port exists, and that no other client holds it",
		     "accepts the connection and closes it at once");
	} else {
		lose(remote, ADVICE_SERVER, "closed the connection");
	}
}

static void flush(struct remote *remote) {
	struct buffer *outbox = &remote->outbox;
	if (outbox->length == 0 || remote->codec.suspended) {
		return;
	}
	ssize_t sent = send(remote->fd, outbox->data, outbox->length, MSG_NOSIGNAL);
	if (sent < 0 && errno != EAGAIN && errno != EINTR) {
		lose_connection(remote, errno);
		return;
	}
	buffer_drop(outbox, (size_t)MAX(sent, 0));
	if (outbox->length > 0) {
		event_add(remote->writable, NULL);
	}
	// The kernel sends no keep-alive while bytes are unacknowledged, so poled checks the peer.
	if (remote->state == REMOTE_OPEN && remote->timer.deadline == NEVER) {
		timer_set(&remote->timer, clock_steady() + PEER_CHECK_INTERVAL);
	}
}

static void on_writable(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	flush(context);
}

static void end_greeting(struct remote *remote) {
	if (remote->is_telnet && !rfc2217_is_agreed(&remote->codec)) {
		lose(remote, ADVICE_TELNET, "does not speak RFC 2217");
		return;
	}
	remote->state = REMOTE_OPEN;
	timer_set(&remote->timer, clock_steady() + PEER_CHECK_INTERVAL);
	remote->host->connected(remote->host);
}

// Takes telnet's commands out of `bytes`, and returns how many bytes are left.
static size_t decode(struct remote *remote, uint8_t *bytes, size_t length) {
	struct rfc2217 *codec = &remote->codec, before = *codec;
	length = rfc2217_receive(codec, bytes, length, &remote->outbox);
	if (codec->refusal[0] || remote->outbox.length > OUTBOX_MAX) {
		lose(remote, ADVICE_TELNET,
		     codec->refusal[0] ? codec->refusal : "negotiates without end");
		return 0;
	}
	flush(remote);
	if (remote->state == REMOTE_GREETING && rfc2217_is_settled(codec)) {
		end_greeting(remote);
	} else if (remote->state == REMOTE_GREETING &&
		   rfc2217_is_agreed(codec) != rfc2217_is_agreed(&before)) {
		timer_set(&remote->timer, clock_steady() + SETTLE_LIMIT);
	} else if (remote->state == REMOTE_OPEN &&
		   (codec->modem != before.modem || codec->suspended != before.suspended)) {
		remote->host->signalled(remote->host);
	}
	return length;
}

static void on_readable(evutil_socket_t fd, short what MAYBE_UNUSED, void *context) {
	struct remote *remote = context;
	uint8_t bytes[1024];
	ssize_t length = read(fd, bytes, sizeof(bytes));
	if (length <= 0) {
		if (length == 0 || (errno != EAGAIN && errno != EINTR)) {
			lose_connection(remote, length == 0 ? 0 : errno);
		}
		return;
	}
	bool was_open = remote->state == REMOTE_OPEN; // what comes sooner is the server's banner
	size_t kept = remote->is_telnet ? decode(remote, bytes, (size_t)length) : (size_t)length;
	if (was_open && kept > 0) {
		remote->host->received(remote->host, bytes, kept);
	}
}

static void on_timer(void *context) {
	struct remote *remote = context;
	if (remote->state == REMOTE_GREETING) {
		end_greeting(remote);
	} else if (tcp_peer_is_dead(remote->fd)) {
		lose_connection(remote, ETIMEDOUT);
	} else if (tcp_unacknowledged(remote->fd) > 0) {
		timer_set(&remote->timer, clock_steady() + PEER_CHECK_INTERVAL);
	}
}

static void on_dialed(struct dial *dial, int fd, const struct trouble *trouble) {
	struct remote *remote = CONTAINER_OF(dial, struct remote, dial);
	if (fd < 0) {
		remote->host->lost(remote->host, trouble);
		return;
	}
	struct event_base *base = remote->host->loop->base;
	tcp_tune(fd);
	remote->state = REMOTE_GREETING;
	remote->fd = fd;
	remote->readable =
		alloc_check(event_new(base, fd, EV_READ | EV_PERSIST, on_readable, remote));
	remote->writable = alloc_check(event_new(base, fd, EV_WRITE, on_writable, remote));
	event_add(remote->readable, NULL);
	timer_set(&remote->timer,
		  clock_steady() + (remote->is_telnet ? AGREEMENT_LIMIT : HANG_UP_LIMIT));
	flush(remote);
}

static void remote_close(struct transport *transport) {
	struct remote *remote = remote_of(transport);
	dial_finish(&remote->dial);
	if (remote->state != REMOTE_DIALING) {
		event_free(remote->readable);
		event_free(remote->writable);
		tcp_close(remote->fd);
	}
	timer_finish(&remote->timer);
	buffer_finish(&remote->outbox);
	free(remote);
}

// The bytes are taken all or not at all, so a short write cannot part an FF from its escape.
static ssize_t remote_write(struct transport *transport, const uint8_t *bytes, size_t length) {
	struct remote *remote = remote_of(transport);
	if (remote->state != REMOTE_OPEN || remote->outbox.length > 0 || remote->codec.suspended) {
		return 0;
	}
	if (remote->is_telnet) {
		rfc2217_escape(bytes, length, &remote->outbox);
	} else {
		buffer_add(&remote->outbox, bytes, length);
	}
	flush(remote);
	return remote->state == REMOTE_OPEN ? (ssize_t)length : 0;
}

static size_t remote_unconfirmed(struct transport *transport) {
	struct remote *remote = remote_of(transport);
	return remote->outbox.length + tcp_unacknowledged(remote->fd);
}

static size_t remote_queued(struct transport *transport) {
	usec_t byte_time = port_settings_byte_time(remote_of(transport)->host->settings);
	size_t allowed = (size_t)(ACK_ALLOWANCE / byte_time);
	size_t unconfirmed = remote_unconfirmed(transport);
	return unconfirmed > allowed ? unconfirmed - allowed : 0;
}

static int remote_modem(struct transport *transport) {
	struct remote *remote = remote_of(transport);
	return remote->is_telnet ? remote->codec.modem : -1;
}

static const struct transport_ops remote_ops = {
	.close = remote_close,
	.write = remote_write,
	.queued = remote_queued,
	.unconfirmed = remote_unconfirmed,
	.modem = remote_modem,
};

static struct transport *remote_open(struct transport_host *host,
				     struct trouble *trouble MAYBE_UNUSED) {
	struct remote *remote = alloc_zeroed(sizeof(*remote));
	*remote = (struct remote){
		.transport = {.ops = &remote_ops, .connecting = true},
		.host = host,
		.is_telnet = host->settings->kind == &transport_rfc2217,
	};
	if (remote->is_telnet) {
		rfc2217_init(&remote->codec, host->settings, &remote->outbox);
	}
	timer_init(&remote->timer, host->loop, on_timer, remote);
	dial_init(&remote->dial, host, on_dialed);
	return &remote->transport;
}

const struct transport_kind transport_tcp = {
	.scheme = "tcp", .is_remote = true, .lacks_modem_lines = true, .open = remote_open};
const struct transport_kind transport_rfc2217 = {
	.scheme = "rfc2217", .is_remote = true, .open = remote_open};
