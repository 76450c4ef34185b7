// A till's bytes, through a socket and the real listener to the real display's glass and printer.
// The first line is the till's unit, as in "epson;model=aures;wrap=late", and then the displays as
// for rig_init.
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/config_legacy.h"
#include "fuzz/support/rig.h"
#include "net/listener.h"
#include "protocols/protocols.h"

// In the input, these stand for what the till does between two writes.
#define RECONNECTS "<reconnect>"
#define PAUSES "<pause>"
// This stands for a reload. The next word is the till's unit from then on.
#define RELOAD "<reload>"

#define PAUSE (30 * MILLISECOND)
#define WRITE_MAX (16 << 10)

static const struct {
	const char *name;
	bool (*read)(void *target, const char *value, struct error *error);
} keys[] = {
	{"model=", read_legacy_model},
	{"codepages=", read_legacy_codepages},
	{"encoding=", read_legacy_encoding},
	{"wrap=", read_legacy_wrap},
};

static const char *take_part(struct span *word, struct buffer *text) {
	struct span part = span_take(word, ";");
	text->length = 0;
	buffer_add(text, part.data, part.length);
	return buffer_string(text);
}

// A key that is refused is left out.
static void read_unit(struct span word, struct listener_settings *settings) {
	struct buffer text = {0};
	const struct driver *set = driver_find(take_part(&word, &text));
	settings->legacy_set = set ? set : drivers[0];
	while (word.length > 0) {
		const char *part = take_part(&word, &text);
		for (size_t i = 0; i < COUNT_OF(keys); i++) {
			struct legacy_unit before = settings->legacy_unit;
			size_t length = strlen(keys[i].name);
			struct error error;
			if (strncmp(part, keys[i].name, length) == 0 &&
			    !keys[i].read(settings, part + length, &error)) {
				settings->legacy_unit = before;
			}
		}
	}
	buffer_finish(&text);
}

static struct listener *start_listener(struct rig *rig, struct span unit) {
	struct listener_settings settings;
	listener_settings_init(&settings, "till");
	settings.protocol = &protocol_legacy;
	settings.access = ACCESS_PRINT;
	read_unit(unit, &settings);
	struct listener *listener = listener_create(&settings, &rig->hub, NULL);
	// Opening it would do this, and bind an address too.
	listener->policy.access = ACCESS_PRINT;
	protocol_legacy.start(listener);
	return listener;
}

static void connect_and_write(struct rig *rig, struct listener *listener, struct span bytes) {
	int ends[2];
	REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0, "no socket");
	protocol_legacy.serve(listener, ends[0]);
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
	struct span unit = span_take(&units, " ");
	struct rig rig;
	signal(SIGPIPE, SIG_IGN);
	rig_init(&rig, units);
	struct listener *listener = start_listener(&rig, unit);
	while (input.length > 0) {
		for (struct span bytes = span_take(&input, RELOAD); bytes.length > 0;) {
			connect_and_write(&rig, listener, span_take(&bytes, RECONNECTS));
		}
		if (input.length > 0) {
			struct listener *old = listener;
			listener = start_listener(&rig, span_take(&input, " "));
			listener_destroy(old);
		}
	}
	rig_run(&rig, SECOND);
	listener_destroy(listener);
	rig_finish(&rig);
	return 0;
}
