// Over HTTP, the two lines come in the query of a GET.
#include "protocols/http/dolibarr.h"

#include <string.h>

#include "api/reply.h"
#include "protocols/http/guard.h"
#include "protocols/http/routes.h"
#include "text/unicode.h"

#define WINDOWS_EURO 0x80
#define EURO 0x20ac
#define UTF8_CONTINUES(byte) (((byte)&0xc0) == 0x80)
#define UTF8_NEEDS_SURROGATES(byte) ((byte) >= 0xf0)

// What is not UTF-8 is Latin-1, with the euro where browsers put it.
static void add_as_utf8(struct buffer *out, const char *text) {
	size_t length = strlen(text);
	if (unicode_valid_length(text, length) == length) {
		buffer_add(out, text, length);
		return;
	}
	for (const uint8_t *at = (const uint8_t *)text; *at; at++) {
		unicode_add(out, *at == WINDOWS_EURO ? EURO : *at);
	}
}

// The padding is JavaScript's, which counts an emoji as two.
size_t dolibarr_line_length(const char *utf8, size_t length, size_t *columns) {
	size_t at = 0;
	for (*columns = 0; at < length && *columns < DOLIBARR_COLUMNS;) {
		*columns += UTF8_NEEDS_SURROGATES((uint8_t)utf8[at]) ? 2 : 1;
		do {
			at++;
		} while (at < length && UTF8_CONTINUES((uint8_t)utf8[at]));
	}
	return at;
}

// The till names no display, so the lines go to all that the listener reaches.
static void show(struct exchange *exchange, const char *utf8) {
	struct warnings warnings = {0};
	struct update update = {.kind = UPDATE_SHOW, .warnings = &warnings};
	struct error error;
	size_t columns, first = dolibarr_line_length(utf8, strlen(utf8), &columns);
	update_add_text(&update, utf8, first);
	update_add_text(&update, utf8 + first, strlen(utf8 + first));
	if (session_update(&exchange->session, NULL, &update, &error)) {
		json_object *reply = reply_create(NULL);
		reply_add_warnings(reply, &warnings);
		exchange_send_json(exchange, HTTP_OK, reply);
		json_object_put(reply);
	} else {
		exchange_fail(exchange, &error);
	}
	update_finish(&update);
	warnings_finish(&warnings);
}

void serve_dolibarr(struct exchange *exchange) {
	if (!guard_referrer(exchange) || !exchange_read_query(exchange)) {
		return;
	}
	const char *text = evhttp_find_header(&exchange->query, "text");
	if (!text) {
		exchange_refuse(exchange, HTTP_BADREQUEST, ERROR_BAD_REQUEST,
				"text: missing; expected two lines of %d characters, joined",
				DOLIBARR_COLUMNS);
		return;
	}
	struct buffer buffer = {0};
	add_as_utf8(&buffer, text);
	show(exchange, buffer_string(&buffer));
	buffer_finish(&buffer);
}
