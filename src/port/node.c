#include "port/node.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/permission.h"
#include "loop/task.h"

// A healthy adapter answers in a few milliseconds.
#define SLOW_CALL (500 * MILLISECOND)

static void start_opening(struct node *node);

static void explain_permission(struct trouble *trouble, const char *port_name) {
	char advice[PERMISSION_ADVICE_MAX] = "its node in /dev needs a udev rule";
	if (port_name[0] == '/') {
		permission_advise(port_name, advice);
	}
	trouble_set(trouble,
		    "poled's user must be in the device's group, usually dialout; restart poled "
		    "after that",
		    "no permission to open %s: %s", port_name, advice);
}

bool node_explain(struct trouble *trouble, const char *port_name, int cause) {
	switch (cause) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		trouble_set(trouble,
			    "check the cable and the path; polectl ports lists what is there",
			    "no such device: %s", port_name);
		break;
	case EACCES:
		explain_permission(trouble, port_name);
		break;
	case EPERM: // the file's mode is not the cause
		trouble_set(
			trouble, "add it to the unit's DeviceAllow=, or to the container's devices",
			"no permission to open %s: the system keeps poled from this kind of device",
			port_name);
		break;
	case EWOULDBLOCK:
	case EBUSY:
		trouble_set(trouble, "stop that program; fuser -v on the device names it",
			    "%s is held by another program", port_name);
		break;
	case ENOTTY:
		trouble_set(trouble, "check the path", "%s is not a serial port", port_name);
		break;
	default:
		trouble_set(trouble, "check the cable and the line settings", "cannot open %s: %s",
			    port_name, strerror(cause));
	}
	return false;
}

static void destroy(void *context) {
	struct node *node = context;
	LIST_REMOVE(node, entry);
	while (!LIST_EMPTY(&node->successors)) {
		struct node *successor = LIST_FIRST(&node->successors);
		LIST_REMOVE(successor, entry);
		successor->is_successor = false;
		start_opening(successor);
	}
	free(node->settings.name);
	free(node->path);
	free(node);
}

static void close_device(void *context) {
	struct node *node = context;
	if (node->is_open) {
		node->ops->close(node);
	}
}

static void close_and_destroy(struct node *node) {
	if (node->is_open && !node->never_blocks) {
		task_start(node->loop, close_device, destroy, node);
	} else {
		close_device(node);
		destroy(node);
	}
}

void node_close(struct transport *transport) {
	struct node *node = CONTAINER_OF(transport, struct node, transport);
	node->host = NULL;
	link_watch_finish(&node->link, node->loop);
	timer_finish(&node->slow_timer);
	if (node->readable) {
		event_free(node->readable);
	}
	if (node->is_successor) {
		LIST_REMOVE(node, entry);
	}
	LIST_INSERT_HEAD(&node->loop->closing_nodes, node, entry);
	if (!node->task) {
		close_and_destroy(node);
	}
}

static void on_slow(void *context) {
	struct node *node = context;
	node->is_slow = true;
	node->host->stalled(node->host, node->is_successor ? "closing it" : node->call->activity);
}

static void run_call(void *context) {
	struct node *node = context;
	node->call->work(node);
}

static void end_call(void *context) {
	struct node *node = context;
	node->task = NULL;
	if (!node->host) {
		close_and_destroy(node);
		return;
	}
	// A device that is slow in every call does not count as well between them.
	if (node->is_slow && node->slow_timer.deadline != NEVER) {
		node->is_slow = false;
		node->host->stalled(node->host, NULL);
	}
	timer_set(&node->slow_timer, NEVER);
	node->call->done(node);
}

void node_call(struct node *node, const struct node_call *call) {
	node->call = call;
	timer_set(&node->slow_timer, clock_steady() + SLOW_CALL);
	node->task = task_start(node->loop, run_call, end_call, node);
}

void node_report_unplugged(struct node *node) {
	struct trouble trouble;
	trouble_set(&trouble, "check the cable", "%s was unplugged", node->settings.name);
	event_del(node->readable);
	node->host->lost(node->host, &trouble);
}

static void on_readable(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct node *node = context;
	node->ops->read(node);
}

static void start_reading(struct node *node) {
	node->readable = alloc_check(
		event_new(node->loop->base, node->fd, EV_READ | EV_PERSIST, on_readable, node));
	event_add(node->readable, NULL);
}

static void open_device(struct node *node) {
	node->is_open = node->ops->open(node);
}

static void on_opened(struct node *node) {
	if (node->is_open) {
		start_reading(node);
		node->host->connected(node->host);
	} else {
		node->host->lost(node->host, &node->trouble);
	}
}

// The device stays locked until its last user's close has returned.
static void start_opening(struct node *node) {
	static const struct node_call opening = {"opening it", open_device, on_opened};
	struct node *closing;
	LIST_FOREACH(closing, &node->loop->closing_nodes, entry) {
		if (strcmp(closing->path, node->path) == 0) {
			node->is_successor = true;
			LIST_INSERT_HEAD(&closing->successors, node, entry);
			timer_set(&node->slow_timer, clock_steady() + SLOW_CALL);
			return;
		}
	}
	node_call(node, &opening);
}

static void on_link_changed(struct link_watch *watch) {
	struct node *node = CONTAINER_OF(watch, struct node, link);
	struct stat named;
	if (stat(watch->path, &named) < 0 || named.st_rdev != node->device_number) {
		node->host->lost(node->host, NULL);
	}
}

// False and errno if nothing is there. A `usb:` port's node is left for the helper thread to find.
static bool resolve_path(struct node *node) {
	if (node->settings.kind->is_usb) {
		node->path = alloc_string(node->settings.name);
		return true;
	}
	struct stat info;
	node->path = realpath(node->settings.name, NULL);
	if (!node->path || stat(node->path, &info) < 0) {
		return false;
	}
	node->device_number = info.st_rdev;
	node->never_blocks = strncmp(node->path, "/dev/pts/", strlen("/dev/pts/")) == 0;
	return true;
}

struct transport *node_open(struct transport_host *host, const struct node_ops *ops, size_t size,
			    struct trouble *trouble) {
	struct node *node = alloc_zeroed(size);
	*node = (struct node){.transport.ops = &ops->transport,
			      .ops = ops,
			      .host = host,
			      .settings = *host->settings,
			      .loop = host->loop};
	node->settings.name = alloc_string(host->settings->name);
	timer_init(&node->slow_timer, host->loop, on_slow, node);
	// The watch comes first, so that no change of the link slips by.
	link_watch_init(&node->link, host->loop, node->settings.name, on_link_changed);

	if (!resolve_path(node)) {
		node_explain(trouble, node->settings.name, errno);
		node_close(&node->transport);
		return NULL;
	}
	if (!node->never_blocks) {
		node->transport.connecting = true;
		start_opening(node);
		return &node->transport;
	}
	open_device(node);
	if (!node->is_open) {
		*trouble = node->trouble;
		node_close(&node->transport);
		return NULL;
	}
	start_reading(node);
	return &node->transport;
}
