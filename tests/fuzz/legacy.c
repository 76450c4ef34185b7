// A till's bytes, through a socket and the real listener to the real display's glass and printer.
// The first line is the till's command set, then the displays as for rig_init.
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/alloc.h"
#include "fuzz/support/rig.h"
#include "net/listener.h"
#include "protocols/protocols.h"

// In the input, these stand for what the till does between two writes.
#define RECONNECTS "<reconnect>"
#define PAUSES "<pause>"

#define PAUSE (30 * MILLISECOND)
#define WRITE_MAX (16 << 10)

static const struct driver *take_set(struct span *line) {
	struct span word = span_take(line, " ");
	struct buffer name = {0};
	buffer_add(&name, word.data, word.length);
	const struct driver *set = driver_find(buffer_string(&name));
	buffer_finish(&name);
	return set ? set : drivers[0];
}

static void connect_and_write(struct rig *rig, struct listener *listener, struct span bytes) {
	int ends[2];
	REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0, "no socket");
	protocol_legacy.serve(listener, ends[0], "local");
	while (bytes.length > 0) {
		struct span part = span_take(&bytes, PAUSES);
		if (write(ends[1], part.data, MIN(part.length, WRITE_MAX)) < 0) {
			break; // as it may, on bytes that look like HTTP
		}
		rig_run(rig, PAUSE);
	}
	close(ends[1]);
	rig_run(rig, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	struct span input = {(const char *)data, size}, units = span_take(&input, "\n");
	struct listener_settings settings;
	listener_settings_init(&settings, "till");
	settings.protocol = &protocol_legacy;
	settings.legacy_set = take_set(&units);
	settings.access = ACCESS_PRINT;

	struct rig rig;
	signal(SIGPIPE, SIG_IGN);
	rig_init(&rig, units);
	struct listener *listener = listener_create(&settings, &rig.hub, NULL);
	// Opening it would do this, and bind an address too.
	listener->policy.access = ACCESS_PRINT;
	protocol_legacy.start(listener);
	while (input.length > 0) {
		connect_and_write(&rig, listener, span_take(&input, RECONNECTS));
	}
	rig_run(&rig, SECOND);
	listener_destroy(listener);
	rig_finish(&rig);
	return 0;
}
