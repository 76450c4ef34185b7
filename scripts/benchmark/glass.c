// polesim's decoder as a filter: for each byte on stdin, a line with the whole glass after it.
// It fails at a byte that the command set does not define, unless told to be lenient: then it
// passes over that byte.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/sim.h"

static void add_glass(const struct glass *glass, struct buffer *out) {
	for (unsigned row = 0; row < glass->rows; row++) {
		glass_add_row(glass, row, out);
	}
	BUFFER_ADD(out, '\n');
}

static bool follow(struct sim *sim, bool lenient) {
	struct buffer out = {0};
	uint8_t bytes[BUFSIZ];
	ssize_t count;
	bool ok = true;
	while (ok && (count = read(STDIN_FILENO, bytes, sizeof(bytes))) > 0) {
		for (ssize_t i = 0; i < count; i++) {
			sim_feed(sim, &bytes[i], 1);
			add_glass(sim_glass(sim), &out);
		}
		ok = (lenient || sim_counters(sim)->undefined == 0) &&
		     fwrite(out.data, 1, out.length, stdout) == out.length && fflush(stdout) == 0;
		out.length = 0;
	}
	buffer_finish(&out);
	return ok;
}

int main(int argc, char **argv) {
	if (argc != 4) {
		fputs("Usage: glass DRIVER MODEL strict|lenient\n", stderr);
		return EXIT_FAILURE;
	}
	struct sim_options options = {.set = argv[1], .model = argv[2]};
	struct error error;
	struct sim *sim = sim_create(&options, &(struct sim_hooks){0}, &error);
	if (!sim) {
		fprintf(stderr, "glass: %s\n", error.message);
		return EXIT_FAILURE;
	}
	bool ok = follow(sim, strcmp(argv[3], "lenient") == 0);
	sim_destroy(sim);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
