// The bytes are those of RFC 854, 856, 858 and 2217.
#include <string.h>

#include "port/rfc2217.h"
#include "support/c/unit.h"

#define WILL "\xff\xfb"
#define WONT "\xff\xfc"
#define DO "\xff\xfd"
#define DONT "\xff\xfe"
#define COM_PORT(bytes) "\xff\xfa\x2c" bytes "\xff\xf0"
#define AGREEMENT DO "\x00" WILL "\x00" DO "\x03" WILL "\x03" DO "\x2c"

struct link {
	struct rfc2217 codec;
	struct buffer out, data;
};

// A byte at a time, which is the hardest way to split them.
static void feed(struct link *link, const char *bytes, size_t length) {
	for (size_t i = 0; i < length; i++) {
		uint8_t byte = (uint8_t)bytes[i];
		buffer_add(&link->data, &byte, rfc2217_receive(&link->codec, &byte, 1, &link->out));
	}
}

static void expect(struct buffer *buffer, const char *bytes, size_t length) {
	assert_int_equal(buffer->length, length);
	assert_memory_equal(buffer_string(buffer), bytes, length);
	buffer_finish(buffer);
}

#define FEED(link, literal) feed(link, literal, sizeof(literal) - 1)
#define EXPECT(buffer, literal) expect(buffer, literal, sizeof(literal) - 1)

static struct link asking(unsigned baud, unsigned data_bits, char parity, unsigned stop_bits) {
	struct link link = {0};
	struct port_settings settings = {
		.baud = baud, .data_bits = data_bits, .parity = parity, .stop_bits = stop_bits};
	rfc2217_init(&link.codec, &settings, &link.out);
	EXPECT(&link.out, WILL "\x00" DO "\x00" WILL "\x03" DO "\x03" WILL "\x2c");
	return link;
}

static struct link agreed(void) {
	struct link link = asking(9600, 8, 'N', 1);
	FEED(&link, AGREEMENT);
	buffer_finish(&link.out);
	return link;
}

TEST(the_line_is_set_up_once_the_server_agrees) {
	struct link link = asking(0xff00, 7, 'E', 2);
	assert_false(rfc2217_is_agreed(&link.codec));
	FEED(&link, AGREEMENT);
	assert_true(rfc2217_is_agreed(&link.codec));
	// clang-format off
	EXPECT(&link.out,
	       COM_PORT("\x01\x00\x00\xff\xff\x00") COM_PORT("\x02\x07") COM_PORT("\x03\x03")
	       COM_PORT("\x04\x02") COM_PORT("\x05\x01") COM_PORT("\x05\x08") COM_PORT("\x05\x0b")
	       COM_PORT("\x0b\xff\xff") COM_PORT("\x07"));
	// clang-format on
}

TEST(it_is_settled_by_all_confirmations_and_the_modem_lines) {
	struct link link = agreed();
	FEED(&link, COM_PORT("\x65\x00\x00\x25\x80") COM_PORT("\x66\x08") COM_PORT("\x67\x01"));
	FEED(&link, COM_PORT("\x6b\x00"));
	assert_false(rfc2217_is_settled(&link.codec));
	FEED(&link, COM_PORT("\x68\x01"));
	assert_true(rfc2217_is_settled(&link.codec));
	assert_string_equal(link.codec.refusal, "");
	EXPECT(&link.data, "");
}

TEST(refusals_are_named) {
	struct link link = agreed();
	FEED(&link, COM_PORT("\x65\x00\x00\x4b\x00"));
	assert_string_equal(link.codec.refusal,
			    "refuses the baud rate: asked for 9600, it answers 19200");
	link = asking(9600, 8, 'N', 1);
	FEED(&link, DONT "\x03");
	assert_string_equal(link.codec.refusal, "");
	FEED(&link, DONT "\x00");
	assert_string_equal(link.codec.refusal, "refuses binary data");
	FEED(&link, DONT "\x2c");
	assert_string_equal(link.codec.refusal, "refuses RFC 2217");
	EXPECT(&link.out, "");
}

TEST(other_options_are_declined_and_nothing_is_answered_twice) {
	struct link link = agreed();
	FEED(&link, WILL "\x01" DO "\x18" WONT "\x01" DONT "\x18" AGREEMENT);
	EXPECT(&link.out, DONT "\x01" WONT "\x18");
	FEED(&link, WILL "\x2c" WILL "\x2c" WONT "\x03" WONT "\x03");
	EXPECT(&link.out, DO "\x2c" DONT "\x03");
}

TEST(modem_lines_and_suspension_follow_the_server) {
	struct link link = agreed();
	assert_int_equal(link.codec.modem, -1);
	FEED(&link, COM_PORT("\x6b\x22"));
	assert_int_equal(link.codec.modem, MODEM_DSR);
	FEED(&link, COM_PORT("\x6b\x1f"));
	assert_int_equal(link.codec.modem, MODEM_CTS);
	FEED(&link, COM_PORT("\x6b\xff\xff") COM_PORT("\x6c"));
	assert_int_equal(link.codec.modem, MODEM_DSR | MODEM_CTS | MODEM_DCD | MODEM_RI);
	assert_true(link.codec.suspended);
	FEED(&link, COM_PORT("\x6d"));
	assert_false(link.codec.suspended);
}

TEST(only_ff_is_escaped_and_every_byte_comes_back) {
	struct link link = agreed();
	uint8_t all[256];
	for (size_t i = 0; i < sizeof(all); i++) {
		all[i] = (uint8_t)i;
	}
	struct buffer wire = {0};
	rfc2217_escape(all, sizeof(all), &wire);
	assert_int_equal(wire.length, sizeof(all) + 1);
	assert_memory_equal(wire.data + 254, "\xfe\xff\xff", 3);
	wire.length = rfc2217_receive(&link.codec, wire.data, wire.length, &link.out);
	expect(&wire, (const char *)all, sizeof(all));
}

TEST(data_survive_odd_commands_between_them) {
	struct link link = agreed();
	FEED(&link,
	     "A\xff\xf1"
	     "B" COM_PORT("\x64 a long signature \xff\xff") "C" COM_PORT("") COM_PORT("\x6b"));
	FEED(&link, "\xff\xfa\x2c\x6b\x20" WILL "\x01" // never ended
		    "D\xff\xff");
	EXPECT(&link.data, "ABCD\xff");
	EXPECT(&link.out, DONT "\x01");
	assert_int_equal(link.codec.modem, -1);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_line_is_set_up_once_the_server_agrees),
		cmocka_unit_test(it_is_settled_by_all_confirmations_and_the_modem_lines),
		cmocka_unit_test(refusals_are_named),
		cmocka_unit_test(other_options_are_declined_and_nothing_is_answered_twice),
		cmocka_unit_test(modem_lines_and_suspension_follow_the_server),
		cmocka_unit_test(only_ff_is_escaped_and_every_byte_comes_back),
		cmocka_unit_test(data_survive_odd_commands_between_them),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
