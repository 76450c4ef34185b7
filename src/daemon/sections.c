#include "daemon/sections.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/names.h"
#include "daemon/text_file.h"
#include "text/unicode.h"

#define LINE_BYTES_MAX 16384
// These two bounds are far above any real file. They keep the searches for repeats short.
#define SECTIONS_MAX 4096
#define KEYS_MAX 64
#define BLANKS " \t\f\v"
#define NO_BREAK_SPACE "\xc2\xa0"

struct section *sections_add(struct sections *sections, const char *kind, const char *name,
			     unsigned line) {
	sections->items =
		alloc_resize(sections->items, sections->count + 1, sizeof(struct section));
	struct section *section = &sections->items[sections->count++];
	*section = (struct section){sections->file, lower_ascii(alloc_string(kind)),
				    alloc_string(name), .line = line};
	return section;
}

void section_add(struct section *section, const char *key, const char *value, unsigned line) {
	section->entries = alloc_resize(section->entries, section->count + 1, sizeof(struct entry));
	section->entries[section->count++] =
		(struct entry){lower_ascii(alloc_string(key)), alloc_string(value), line};
}

const struct entry *section_find(const struct section *section, const char *key) {
	for (size_t i = 0; i < section->count; i++) {
		if (strcasecmp(section->entries[i].key, key) == 0) {
			return &section->entries[i];
		}
	}
	return NULL;
}

static void add_finding(const struct section *section, const char *key, bool is_error,
			struct findings *findings, const char *format, va_list args) {
	const struct entry *entry = key ? section_find(section, key) : NULL;
	unsigned line = entry ? entry->line : section->line;
	struct error finding = {0};
	vsnprintf(finding.message, sizeof(finding.message), format, args);
	if (key) {
		error_format_context(&finding, "%.60s", key);
	}
	if (line > 0 && !entry) {
		error_format_context(&finding, "[%.40s%s%.60s]", section->kind,
				     section->name[0] ? " " : "", section->name);
	}
	if (line > 0) {
		error_format_context(&finding, "%s:%u", section->file, line);
	}
	(is_error ? findings_add_error : findings_add_warning)(findings, line, finding.message);
}

void section_add_error(const struct section *section, const char *key, struct findings *findings,
		       const char *format, ...) {
	va_list args;
	va_start(args, format);
	add_finding(section, key, true, findings, format, args);
	va_end(args);
}

void section_add_warning(const struct section *section, const char *key, struct findings *findings,
			 const char *format, ...) {
	va_list args;
	va_start(args, format);
	add_finding(section, key, false, findings, format, args);
	va_end(args);
}

void sections_finish(struct sections *sections) {
	for (size_t i = 0; i < sections->count; i++) {
		struct section *section = &sections->items[i];
		for (size_t j = 0; j < section->count; j++) {
			free(section->entries[j].key);
			free(section->entries[j].value);
		}
		free(section->entries);
		free(section->kind);
		free(section->name);
	}
	free(sections->items);
}

// Text that was pasted from a web page is often padded with no-break spaces.
static void replace_no_break_spaces(char *text) {
	char *out = text;
	while (*text) {
		if (strncmp(text, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0) {
			*out++ = ' ';
			text += strlen(NO_BREAK_SPACE);
		} else {
			*out++ = *text++;
		}
	}
	*out = '\0';
}

static char *trim(char *text) {
	text += strspn(text, BLANKS);
	size_t length = strlen(text);
	while (length > 0 && strchr(BLANKS, text[length - 1])) {
		length--;
	}
	text[length] = '\0';
	return text;
}

bool is_blank_or_comment(const char *text) {
	text += strspn(text, BLANKS);
	return *text == '\0' || *text == '#' || *text == ';';
}

// Even a bad heading begins a section, so that its keys are not taken for those of the one before.
static bool read_heading(struct sections *sections, char *line, unsigned number,
			 struct error *error) {
	char *after = line + 1, *rest;
	char *inside = strsep(&after, "]");
	const char *kind = strtok_r(inside, BLANKS, &rest);
	const char *name = strtok_r(NULL, BLANKS "\"", &rest);
	sections_add(sections, kind ? kind : "", name ? name : "", number);
	if (!after || !is_blank_or_comment(after)) {
		return error_set(error, "expected [daemon], [display NAME] or [listen NAME]");
	}
	if (strtok_r(NULL, BLANKS "\"", &rest)) {
		return error_set(error, "a section's name is one word");
	}
	return true;
}

static bool read_entry(struct sections *sections, char *line, unsigned number,
		       struct error *error) {
	char *value = line;
	const char *key = trim(strsep(&value, "=:"));
	if (!value || !key[0]) {
		return error_set(error, "expected KEY = VALUE, a [section] or a # comment");
	}
	if (sections->count == 0) {
		return error_set(error, "%.60s: it stands before any [section]", key);
	}
	struct section *section = &sections->items[sections->count - 1];
	const struct entry *earlier = section_find(section, key);
	if (earlier) {
		return error_set(error, "%.60s: repeated; it is already set in line %u",
				 earlier->key, earlier->line);
	}
	if (section->count == KEYS_MAX) {
		return error_set(error, "a section has at most %d keys", KEYS_MAX);
	}
	section_add(section, key, trim(value), number);
	return true;
}

static bool read_line(struct sections *sections, char *line, unsigned number, struct error *error) {
	replace_no_break_spaces(line);
	line = trim(line);
	if (is_blank_or_comment(line)) {
		return true;
	}
	size_t length = strlen(line), valid = unicode_valid_length(line, length);
	if (length > LINE_BYTES_MAX) {
		return error_set(error, "a line has at most %d bytes", LINE_BYTES_MAX);
	}
	if (valid < length) {
		return error_set(
			error,
			"byte %02X is not UTF-8: is it a legacy code page? Save the file as UTF-8",
			(uint8_t)line[valid]);
	}
	if (line[0] != '[') {
		return read_entry(sections, line, number, error);
	}
	return sections->count < SECTIONS_MAX
		       ? read_heading(sections, line, number, error)
		       : error_set(error, "a file has at most %d sections", SECTIONS_MAX);
}

void sections_parse(struct sections *sections, struct buffer *text, struct findings *findings) {
	struct error error;
	if (!text_file_decode(text, &error)) {
		error_format_context(&error, "%s", sections->file);
		findings_add_error(findings, 0, error.message);
		return;
	}
	buffer_add(text, "", 1);
	char *rest = (char *)text->data;
	for (unsigned number = 1; rest; number++) {
		if (!read_line(sections, strsep(&rest, "\n"), number, &error)) {
			error_format_context(&error, "%s:%u", sections->file, number);
			findings_add_error(findings, number, error.message);
		}
	}
}
