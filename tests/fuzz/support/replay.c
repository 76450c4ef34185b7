// A target's main where libFuzzer does not bring its own. It runs the files that it is given, or
// else the target's whole corpus: the seeds, and every input that once found a fault.
#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/file.h"
#include "fuzz/support/fuzz.h"

#define INPUT_MAX (1 << 20)

static void replay(char *const *paths) {
	for (; *paths; paths++) {
		struct buffer input = {0};
		struct error error;
		REQUIRE(file_read(*paths, INPUT_MAX, &input, &error), "%s", error.message);
		fprintf(stderr, "%s\n", *paths);
		// With no room to spare, so that a sanitizer sees a read past the end.
		input.data = alloc_resize(input.data, MAX(input.length, 1), 1);
		LLVMFuzzerTestOneInput(input.data, input.length);
		buffer_finish(&input);
	}
}

int main(int argc, char **argv) {
	if (argc > 1) {
		replay(argv + 1);
		return EXIT_SUCCESS;
	}
	const char *source = getenv("srcdir"); // set by `make check`
	char *pattern = alloc_format("%s/tests/fuzz/corpus/%s/*", source ? source : ".",
				     program_invocation_short_name);
	glob_t corpus;
	REQUIRE(glob(pattern, 0, NULL, &corpus) == 0, "nothing matches %s", pattern);
	replay(corpus.gl_pathv);
	globfree(&corpus);
	free(pattern);
	return EXIT_SUCCESS;
}
