#include "polesim/live.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "polesim/glass_draw.h"
#include "polesim/glass_json.h"
#include "polesim/output.h"
#include "port/pty.h"
#include "sim/receiver.h"

#define CHUNK 32 // A unit that is ready has room for more than this.
#define CHUNKS_A_TURN 128
#define UNDEFINED_SHOWN 5
#define UNDEFINED_HEX_MAX 12
#define FAULT_LINE_MAX 80
#define TO_TOP "\033[H"
#define LINE_UP "\033[A"
#define ERASE_BELOW "\r\033[J"
#define WRAP_OFF "\033[?7l" // A line that wrapped would spoil the count of lines to go up.
#define WRAP_ON "\033[?7h"

struct live {
	const struct polesim_options *options;
	struct sim *sim;
	struct receiver *receiver;
	struct pty pty;
	FILE *printer_file;
	struct buffer unsaved; // The printer's bytes that are not in its file yet.
	uint64_t printed;
	struct buffer undefined[UNDEFINED_SHOWN]; // The newest is the last.
	struct buffer shown;

	bool stdin_open;
	struct buffer fault_line;
	unsigned faults; // How many were carried out.
	unsigned to_drop;
};

static void on_decoded(void *context, const uint8_t *bytes, size_t length, enum sim_verdict verdict,
		       const char *name) {
	struct buffer *lines = ((struct live *)context)->undefined;
	if (verdict != SIM_UNDEFINED) {
		return;
	}
	struct buffer line = {0};
	buffer_add_hex(&line, bytes, MIN(length, UNDEFINED_HEX_MAX));
	buffer_add_format(&line, "%s: %s", length > UNDEFINED_HEX_MAX ? " ..." : "", name);
	buffer_finish(&lines[0]);
	memmove(lines, lines + 1, (UNDEFINED_SHOWN - 1) * sizeof(*lines));
	lines[UNDEFINED_SHOWN - 1] = line;
}

static void on_printed(void *context, const uint8_t *bytes, size_t length) {
	struct live *live = context;
	buffer_add(&live->unsaved, bytes, length);
	live->printed += length;
}

// As on a cable, a reply that nobody reads is lost.
static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	ssize_t written = write(((struct live *)context)->pty.master, bytes, length);
	(void)written;
}

static void describe_as_json(struct live *live, struct buffer *out) {
	json_object *state = glass_json(live->sim, live->printed);
	json_object *undefined = json_set_array(state, "last_undefined");
	for (size_t i = 0; i < UNDEFINED_SHOWN; i++) {
		if (live->undefined[i].length > 0) {
			json_append(undefined, json_string(buffer_string(&live->undefined[i])));
		}
	}
	json_set_bool(state, "ready", receiver_ready(live->receiver));
	json_set_number(state, "to_drop", live->to_drop);
	json_set_number(state, "faults", live->faults);
	glass_json_take_line(state, out);
}

static void describe_as_text(struct live *live, struct buffer *out) {
	bool styled = isatty(STDOUT_FILENO);
	const struct sim_counters *counters = sim_counters(live->sim);
	buffer_add_format(out, "%s on %s\n", live->options->sim.set, live->options->link);
	glass_draw(sim_glass(live->sim), styled, out);
	buffer_add_format(out, "bytes %" PRIu64 ", undefined %" PRIu64 ", printed %" PRIu64 "%s\n",
			  counters->bytes, counters->undefined, live->printed,
			  receiver_ready(live->receiver) ? "" : ", busy");
	for (size_t i = 0; i < UNDEFINED_SHOWN; i++) {
		if (live->undefined[i].length > 0) {
			buffer_add_format(out, "undefined %s\n",
					  buffer_string(&live->undefined[i]));
		}
	}
}

// Draws over the last picture and leaves what stands above it. Typed faults move the cursor, so
// with a keyboard it takes the whole terminal instead.
static void add_redraw(const struct buffer *before, struct buffer *now, struct buffer *out) {
	for (size_t i = 0; i < before->length; i++) {
		buffer_add_string(out, before->data[i] == '\n' ? LINE_UP : "");
	}
	buffer_add_format(out, "%s" ERASE_BELOW WRAP_OFF "%s" WRAP_ON,
			  isatty(STDIN_FILENO) ? TO_TOP : "", buffer_string(now));
}

// The printer's file is written first, so that it has all the bytes that the report counts.
static bool publish(struct live *live, struct error *error) {
	if (!polesim_output_write(live->printer_file, live->options->printer_file, &live->unsaved,
				  error)) {
		return false;
	}
	live->unsaved.length = 0;

	struct buffer now = {0};
	(live->options->json ? describe_as_json : describe_as_text)(live, &now);
	bool changed = strcmp(buffer_string(&now), buffer_string(&live->shown)) != 0;
	struct buffer redraw = {0};
	if (!live->options->json && isatty(STDOUT_FILENO)) {
		add_redraw(&live->shown, &now, &redraw);
	}
	buffer_finish(&live->shown);
	live->shown = now;
	bool written =
		!changed || polesim_output_write(stdout, "stdout",
						 redraw.length ? &redraw : &live->shown, error);
	buffer_finish(&redraw);
	return written;
}

// A pty has no busy line, so a busy unit stops reading it. A unit that was asked to signal busy
// must go on reading, because the next byte is what ends that.
static bool takes_bytes(const struct live *live) {
	return receiver_ready(live->receiver) || sim_glass(live->sim)->held_busy;
}

static void read_port(struct live *live) {
	for (unsigned i = 0; i < CHUNKS_A_TURN && takes_bytes(live); i++) {
		uint8_t bytes[CHUNK];
		ssize_t count = read(live->pty.master, bytes, sizeof(bytes));
		if (count <= 0) {
			return;
		}
		unsigned lost = MIN((unsigned)count, live->to_drop);
		live->to_drop -= lost;
		receiver_send(live->receiver, bytes + lost, (size_t)count - lost, clock_steady());
	}
}

static bool cause_fault(struct live *live, const char *line, struct error *error) {
	if (strcmp(line, "reset") == 0) {
		receiver_power_cycle(live->receiver, clock_steady());
	} else if (strcmp(line, "paper out") == 0 || strcmp(line, "paper in") == 0) {
		receiver_set_paper(live->receiver, strcmp(line, "paper in") == 0, clock_steady());
	} else if (strncmp(line, "drop ", strlen("drop ")) == 0) {
		unsigned count;
		if (!polesim_parse_count("drop", line + strlen("drop "), INT_MAX, &count, error)) {
			return false;
		}
		live->to_drop = count;
	} else if (line[0]) {
		return error_set(
			error,
			"unknown fault \"%s\": expected reset, drop N, paper out or paper in",
			line);
	}
	live->faults += line[0] != '\0';
	return true;
}

static void end_fault_line(struct live *live) {
	struct error error;
	if (!cause_fault(live, buffer_string(&live->fault_line), &error)) {
		polesim_output_error(&error);
	}
	live->fault_line.length = 0;
}

static void read_faults(struct live *live) {
	char bytes[BUFSIZ];
	ssize_t count = read(STDIN_FILENO, bytes, sizeof(bytes));
	for (ssize_t i = 0; i < count; i++) {
		if (bytes[i] == '\n') {
			end_fault_line(live);
		} else if (bytes[i] != '\r' && live->fault_line.length < FAULT_LINE_MAX) {
			buffer_add(&live->fault_line, &bytes[i], 1);
		}
	}
	if (count == 0 || (count < 0 && errno != EAGAIN)) {
		end_fault_line(live);
		live->stdin_open = false;
	}
}

static int milliseconds_until(usec_t time) {
	return time == NEVER
		       ? -1
		       : (int)((MAX(time - clock_steady(), 0) + MILLISECOND - 1) / MILLISECOND);
}

static bool serve(struct live *live, int signals, struct error *error) {
	enum { SIGNALS, FAULTS, CLOSES, PORT };
	for (;;) {
		usec_t next = receiver_run(live->receiver, clock_steady());
		if (!publish(live, error)) {
			return false;
		}
		struct pollfd fds[] = {
			[SIGNALS] = {.fd = signals, .events = POLLIN},
			[FAULTS] = {.fd = live->stdin_open ? STDIN_FILENO : -1, .events = POLLIN},
			[CLOSES] = {.fd = live->pty.watcher, .events = POLLIN},
			[PORT] = {.fd = takes_bytes(live) ? live->pty.master : -1,
				  .events = POLLIN},
		};
		if (poll(fds, COUNT_OF(fds), milliseconds_until(next)) < 0 && errno != EINTR) {
			return error_set(error, "cannot wait: %s", strerror(errno));
		}
		if (fds[FAULTS].revents) {
			// Report a fault before any bytes that are waiting can undo it.
			read_faults(live);
			if (!publish(live, error)) {
				return false;
			}
		}
		if (fds[CLOSES].revents) {
			pty_tidy(&live->pty);
		}
		if (fds[PORT].revents) {
			read_port(live);
		}
		if (fds[SIGNALS].revents) {
			return publish(live, error);
		}
	}
}

static int watch_signals(void) {
	// A write to a closed pipe, or a read from the background, must fail and not stop the
	// program.
	signal(SIGPIPE, SIG_IGN);
	signal(SIGTTIN, SIG_IGN);
	sigset_t set;
	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	sigaddset(&set, SIGHUP);
	sigprocmask(SIG_BLOCK, &set, NULL);
	return signalfd(-1, &set, SFD_CLOEXEC);
}

static bool run(struct live *live, struct error *error) {
	int signals = watch_signals();
	if (signals < 0) {
		return error_set(error, "cannot watch for signals: %s", strerror(errno));
	}
	pty_init(&live->pty);
	bool ok = pty_open(&live->pty, error) &&
		  pty_make_link(&live->pty, live->options->link, error) &&
		  polesim_output_open(live->options->printer_file, &live->printer_file, error) &&
		  serve(live, signals, error);
	if (live->printer_file) {
		fclose(live->printer_file);
	}
	pty_finish(&live->pty);
	close(signals);
	return ok;
}

int polesim_live(const struct polesim_options *options) {
	// Check stdin now. If it is closed, one of our own files will get its number.
	struct live live = {.options = options, .stdin_open = fcntl(STDIN_FILENO, F_GETFD) >= 0};
	struct sim_hooks hooks = {&live, on_decoded, on_printed, on_replied};
	struct error error;
	live.sim = sim_create(&options->sim, &hooks, &error);
	if (!live.sim) {
		polesim_output_error(&error);
		return POLESIM_EXIT_USAGE;
	}
	live.receiver = receiver_create(live.sim, 0);
	if (options->printer_speed) {
		receiver_set_printer_speed(live.receiver, SECOND / options->printer_speed);
	}
	bool ok = run(&live, &error);
	if (!ok) {
		polesim_output_error(&error);
	}

	receiver_destroy(live.receiver);
	sim_destroy(live.sim);
	for (size_t i = 0; i < UNDEFINED_SHOWN; i++) {
		buffer_finish(&live.undefined[i]);
	}
	buffer_finish(&live.unsaved);
	buffer_finish(&live.shown);
	buffer_finish(&live.fault_line);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
