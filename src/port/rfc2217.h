// The client's side of RFC 2217, a serial port over telnet. It does no I/O: what is to go to the
// server is added to `out`.
#pragma once

#include "base/buffer.h"
#include "port/transport.h"

enum { RFC2217_OPTIONS = 3, RFC2217_LINE_SETTINGS = 4 };

enum telnet_agreement { TELNET_ASKED, TELNET_ON, TELNET_OFF };

struct rfc2217 {
	int modem;	  // a set of modem_line, or -1 until the server has reported one
	bool suspended;	  // the server wants to be sent nothing for now
	char refusal[96]; // why the port cannot be used, to follow the server's name; else empty

	uint32_t wanted[RFC2217_LINE_SETTINGS];
	unsigned confirmed; // a bit for each of them
	bool by_cts;
	enum telnet_agreement ours[RFC2217_OPTIONS], theirs[RFC2217_OPTIONS];
	enum { TELNET_DATA, TELNET_COMMAND, TELNET_OPTION, TELNET_SUB, TELNET_SUB_COMMAND } state;
	uint8_t verb;
	uint8_t sub[8]; // the start of a subnegotiation; none that matters is this long
	size_t sub_length;
};

// Opens the negotiation. The codec holds no memory, and no pointer to `settings`.
void rfc2217_init(struct rfc2217 *codec, const struct port_settings *settings, struct buffer *out);
// Takes the server's bytes, split anywhere. Moves the device's own to the front of `bytes`, and
// returns how many those are.
size_t rfc2217_receive(struct rfc2217 *codec, uint8_t *bytes, size_t length, struct buffer *out);
// Adds bytes for the device.
void rfc2217_escape(const uint8_t *bytes, size_t length, struct buffer *out);

// Whether the server has agreed to speak RFC 2217, and so has been sent the line settings.
bool rfc2217_is_agreed(const struct rfc2217 *codec);
// Whether it has also confirmed them all, and reported the modem lines.
bool rfc2217_is_settled(const struct rfc2217 *codec);
