#include "screen/local_time.h"

struct tm local_time(usec_t wall) {
	time_t seconds = (time_t)(wall / SECOND);
	struct tm local = {0};
	tzset(); // localtime_r alone would miss a change of the system's zone
	localtime_r(&seconds, &local);
	return local;
}

bool local_time_format(struct text *text, const struct text *format, usec_t wall) {
	// strftime returns 0 both for an empty result and for one that is too long; a leading space
	// tells them apart.
	struct buffer pattern = {0};
	buffer_add_string(&pattern, " ");
	for (size_t i = 0; i < format->length; i++) {
		unicode_add(&pattern, format->chars[i]);
	}
	char result[4200];
	struct tm local = local_time(wall);
	size_t length = strftime(result, sizeof(result), buffer_string(&pattern), &local);
	buffer_finish(&pattern);
	text_init(text, result + 1, length > 0 ? length - 1 : 0, 0);
	return length > 0;
}
