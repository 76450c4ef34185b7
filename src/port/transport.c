#include "port/transport.h"

#include <stdarg.h>
#include <stdio.h>

void trouble_set(struct trouble *trouble, const char *advice, const char *format, ...) {
	va_list args;
	va_start(args, format);
	vsnprintf(trouble->reason, sizeof(trouble->reason), format, args);
	va_end(args);
	trouble->advice = advice;
}
