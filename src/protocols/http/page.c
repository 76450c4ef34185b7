// The live page and its font. They tell nothing about displays, so they need no token.
#include <string.h>

#include "protocols/http/page_files.h"
#include "protocols/http/routes.h"
#include "text/font.h"
#include "text/unicode.h"

#define SCRIPT_TYPE "text/javascript; charset=utf-8"
// Trusted types make the browser itself refuse to read any string as markup.
#define CONTENT_POLICY                                                                  \
	"default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " \
	"img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "  \
	"require-trusted-types-for 'script'"

static void send_file(struct exchange *exchange, const char *type, const unsigned char *text) {
	exchange_send(exchange, HTTP_OK, type, text, strlen((const char *)text));
}

void serve_page(struct exchange *exchange) {
	exchange_set_header(exchange, "Content-Security-Policy", CONTENT_POLICY);
	send_file(exchange, "text/html; charset=utf-8", page_html);
}

void serve_page_style(struct exchange *exchange) {
	send_file(exchange, "text/css; charset=utf-8", page_css);
}

void serve_page_script(struct exchange *exchange) {
	send_file(exchange, SCRIPT_TYPE, page_js);
}

void serve_glass_script(struct exchange *exchange) {
	send_file(exchange, SCRIPT_TYPE, glass_js);
}

void serve_controls_script(struct exchange *exchange) {
	send_file(exchange, SCRIPT_TYPE, controls_js);
}

// The reply maps each character to its rows of dots, as numbers.
void serve_font(struct exchange *exchange) {
	json_object *font = json_object_new_object();
	struct buffer name = {0};
	struct shape shape;
	uint32_t ch;
	for (size_t i = 0; font_at(i, &ch, &shape); i++) {
		json_object *rows = json_object_new_array();
		for (size_t row = 0; row < SHAPE_HEIGHT; row++) {
			json_append(rows, json_object_new_int(shape.rows[row]));
		}
		name.length = 0;
		unicode_add(&name, ch);
		json_object_object_add(font, buffer_string(&name), rows);
	}
	exchange_send_json(exchange, HTTP_OK, font);
	buffer_finish(&name);
	json_object_put(font);
}
