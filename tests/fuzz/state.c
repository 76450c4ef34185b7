// The state file, after a line that describes the displays. One that is refused changes nothing,
// and what one restores can be drawn, saved and restored again.
#include <string.h>

#include "fuzz/support/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	struct span file = {(const char *)data, size}, units = span_take(&file, "\n");
	struct buffer before = {0}, after = {0};
	struct error error;
	struct rig rig;
	rig_init(&rig, units);
	rig_save(&rig, &before);
	if (rig_restore(&rig, file.data, file.length, &error)) {
		rig_run(&rig, SECOND / 2);
		rig_require_state_survives(&rig, units);
	} else {
		rig_save(&rig, &after);
		REQUIRE(strcmp(buffer_string(&before), buffer_string(&after)) == 0,
			"refused with \"%s\", yet it left\n%s", error.message,
			buffer_string(&after));
	}
	rig_finish(&rig);
	buffer_finish(&before);
	buffer_finish(&after);
	return 0;
}
