// A whole lane on simulated time: the daemon's displays and commands, a cable that can fail in
// every way, and a simulated unit with its printer. There is one at a time.
#pragma once

#include "api/session.h"
#include "daemon/service.h"
#include "sim/receiver.h"
#include "support/c/fake_time.h"

struct lane {
	struct loop loop;
	struct inherited_sockets inherited; // there are none
	struct service service;
	struct policy policy;
	struct session session;
	const char *name; // of the display, from the next reload on
	struct display *display;
	json_object *reply; // the latest
	json_object *heard; // every reply and event, if a test puts an array here

	struct sim *sim;
	struct receiver *receiver;
	struct timer cable;
	struct transport transport;
	struct transport_host *host; // while the port is open
	struct buffer wire;	     // all that was written
	struct buffer printed, answer;
	usec_t quiet_at; // when the cable is empty

	// With `flow = auto` the screen then goes to a unit that is busy, which may lose some of
	// it.
	bool opened_while_busy;

	// Faults
	bool unplugged, short_writes;
	unsigned bytes_to_lose;
	usec_t dsr_low_until;
};

// `keys` are those of a [display] section, less `port`.
struct lane *lane_create(const char *keys);
void lane_destroy(struct lane *lane);
void lane_reload(struct lane *lane, const char *keys);
void lane_unplug(struct lane *lane);
// The client goes, whatever it was waiting for, and another comes.
void lane_change_client(struct lane *lane);

// Sends a request, written with ' for ". The reply may come later.
void lane_send(struct lane *lane, const char *request);
// Likewise, but lets time pass until the reply has come. Returns its error code, or "ok".
const char *lane_ask(struct lane *lane, const char *request);
// Lets time pass until the jobs are done, the frame is drawn and the cable is empty.
bool lane_settle(struct lane *lane, usec_t limit);
// Settles, and returns the glass as "top|bottom". It lasts until the next call.
const char *lane_glass(struct lane *lane);

// For a test with a variable `lane`.
#define BLANK "                    "
#define OK(request) assert_string_equal(lane_ask(lane, request), "ok")
#define GLASS(top, bottom) assert_string_equal(lane_glass(lane), top "|" bottom)
