#include "daemon/findings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "text/unicode.h"

// A file with more errors than this is hardly a configuration at all.
#define ERRORS_KEPT 1000

static void insert(struct findings *findings, bool is_error, unsigned line, const char *text) {
	findings->items =
		alloc_resize(findings->items, findings->count + 1, sizeof(struct finding));
	size_t at = findings->count++;
	for (; at > 0 && findings->items[at - 1].line > line; at--) {
		findings->items[at] = findings->items[at - 1];
	}
	findings->items[at] = (struct finding){is_error, line, alloc_string(text)};
}

void findings_add_error(struct findings *findings, unsigned line, const char *text) {
	if (++findings->error_count <= ERRORS_KEPT) {
		insert(findings, true, line, text);
	}
}

void findings_add_warning(struct findings *findings, unsigned line, const char *text) {
	insert(findings, false, line, text);
}

void findings_finish(struct findings *findings) {
	for (size_t i = 0; i < findings->count; i++) {
		free(findings->items[i].text);
	}
	free(findings->items);
}

void findings_log(const struct findings *findings) {
	for (size_t i = 0; i < findings->count; i++) {
		const struct finding *finding = &findings->items[i];
		log_message(finding->is_error ? LOG_LEVEL_ERROR : LOG_LEVEL_WARNING, NULL, "%s",
			    finding->text);
	}
}

void findings_print(const struct findings *findings) {
	for (size_t i = 0; i < findings->count; i++) {
		const struct finding *finding = &findings->items[i];
		struct buffer text = {0};
		unicode_add_printable(&text, finding->text, strlen(finding->text));
		fprintf(stderr, "poled: %s: %s\n", finding->is_error ? "error" : "warning",
			buffer_string(&text));
		buffer_finish(&text);
	}
	if (findings->error_count > ERRORS_KEPT) {
		fprintf(stderr, "poled: %zu more errors are not shown\n",
			findings->error_count - ERRORS_KEPT);
	}
}

bool findings_summarize(const struct findings *findings, struct error *error) {
	const struct finding *first = findings->items;
	while (!first->is_error) {
		first++;
	}
	if (findings->error_count == 1) {
		return error_set(error, "%s", first->text);
	}
	return error_set(error, "%.440s (and %zu more; poled --check lists them)", first->text,
			 findings->error_count - 1);
}
