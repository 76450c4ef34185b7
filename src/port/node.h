// The common part of the transports that open a node in /dev. A USB driver answers many calls by
// asking the device, and waits seconds for one that is wedged, O_NONBLOCK or not. A node therefore
// makes such calls on a helper thread, one at a time, and tells the port of one that is slow.
#pragma once

#include "loop/timer.h"
#include "port/link_watch.h"
#include "port/transport.h"

struct node;

struct node_ops {
	struct transport_ops transport; // its `close` ends in node_close
	// These two run on a helper thread. `open` sets `fd`, or else `trouble`.
	bool (*open)(struct node *node);
	void (*close)(struct node *node);
	// Runs on the loop when `fd` can be read.
	void (*read)(struct node *node);
};

struct node_call {
	const char *activity;		 // for `status`: "reading its modem lines"
	void (*work)(struct node *node); // on a helper thread
	void (*done)(struct node *node); // on the loop, unless the node was closed meanwhile
};

struct node {
	struct transport transport;
	const struct node_ops *ops;
	// NULL once the port has closed the node, which lives on until its last call has returned.
	struct transport_host *host;
	struct port_settings settings; // a copy for the helper thread
	char *path;		       // free of links; for a `usb:` port, its name
	int fd;
	struct trouble trouble;

	struct loop *loop;
	LIST_ENTRY(node) entry;	      // in the loop's `closing_nodes`, or in `successors`
	LIST_HEAD(, node) successors; // these open the same path once this node is gone
	bool is_successor, is_open, is_slow, never_blocks;
	dev_t device_number;
	const struct node_call *call;
	struct task *task; // while the call runs
	struct timer slow_timer;
	struct link_watch link;
	struct event *readable;
};

// Does the work of transport_kind's `open`. `size` is that of the transport's own struct, which
// starts with its node and is otherwise zeroed.
struct transport *node_open(struct transport_host *host, const struct node_ops *ops, size_t size,
			    struct trouble *trouble);
void node_close(struct transport *transport);

// Starts the call. No other may be running.
void node_call(struct node *node, const struct node_call *call);
// Stops reading, and tells the port that the device is gone.
void node_report_unplugged(struct node *node);
// Sets `trouble` to what an errno from opening the port means. Returns false.
bool node_explain(struct trouble *trouble, const char *port_name, int cause);
