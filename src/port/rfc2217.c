#include "port/rfc2217.h"

#include <inttypes.h>
#include <stdio.h>

enum { SE = 240, SB = 250, WILL, WONT, DO, DONT, IAC };
enum { BINARY = 0, SUPPRESS_GO_AHEAD = 3, COM_PORT = 44 };

enum command {
	SET_BAUDRATE = 1,
	SET_DATASIZE,
	SET_PARITY,
	SET_STOPSIZE,
	SET_CONTROL,
	NOTIFY_MODEMSTATE = 7,
	FLOWCONTROL_SUSPEND,
	FLOWCONTROL_RESUME,
	SET_MODEMSTATE_MASK = 11,
	FROM_SERVER = 100, // the server adds this to a command's number
};

enum { PARITY_NONE = 1, PARITY_ODD, PARITY_EVEN };
enum { CONTROL_NO_FLOW = 1, CONTROL_HARDWARE_FLOW = 3, CONTROL_DTR_ON = 8, CONTROL_RTS_ON = 11 };
enum { STATE_CTS = 0x10, STATE_DSR = 0x20, STATE_RI = 0x40, STATE_DCD = 0x80, STATE_ALL = 0xff };

// Places in `options`, and in the codec's `ours` and `theirs`.
enum { AT_BINARY, AT_SUPPRESS_GO_AHEAD, AT_COM_PORT };

static const uint8_t options[RFC2217_OPTIONS] = {
	[AT_BINARY] = BINARY,
	[AT_SUPPRESS_GO_AHEAD] = SUPPRESS_GO_AHEAD,
	[AT_COM_PORT] = COM_PORT,
};

// In the order of their commands, from SET_BAUDRATE on.
static const struct {
	const char *name;
	size_t size;
} line_settings[RFC2217_LINE_SETTINGS] = {
	{.name = "baud rate", .size = 4},
	{.name = "number of data bits", .size = 1},
	{.name = "parity", .size = 1},
	{.name = "number of stop bits", .size = 1},
};

void rfc2217_escape(const uint8_t *bytes, size_t length, struct buffer *out) {
	for (size_t i = 0; i < length; i++) {
		buffer_add(out, (const uint8_t[]){bytes[i], IAC}, bytes[i] == IAC ? 2 : 1);
	}
}

static void add_command(struct buffer *out, size_t command, uint32_t value, size_t size) {
	BUFFER_ADD(out, IAC, SB, COM_PORT, (uint8_t)command);
	while (size-- > 0) {
		rfc2217_escape(&(uint8_t){(uint8_t)(value >> 8 * size)}, 1, out);
	}
	BUFFER_ADD(out, IAC, SE);
}

static void set_up_line(const struct rfc2217 *codec, struct buffer *out) {
	for (size_t i = 0; i < RFC2217_LINE_SETTINGS; i++) {
		add_command(out, SET_BAUDRATE + i, codec->wanted[i], line_settings[i].size);
	}
	// Reports of CTS arrive too late for poled to stop in time, so the server must do that.
	add_command(out, SET_CONTROL, codec->by_cts ? CONTROL_HARDWARE_FLOW : CONTROL_NO_FLOW, 1);
	add_command(out, SET_CONTROL, CONTROL_DTR_ON, 1);
	add_command(out, SET_CONTROL, CONTROL_RTS_ON, 1);
	add_command(out, SET_MODEMSTATE_MASK, STATE_ALL, 1);
	// The RFC has a server report only changes. Many take this for a request to report now.
	add_command(out, NOTIFY_MODEMSTATE, 0, 0);
}

void rfc2217_init(struct rfc2217 *codec, const struct port_settings *settings, struct buffer *out) {
	uint32_t parity = settings->parity == 'E'   ? PARITY_EVEN
			  : settings->parity == 'O' ? PARITY_ODD
						    : PARITY_NONE;
	*codec = (struct rfc2217){
		.modem = -1,
		.wanted = {settings->baud, settings->data_bits, parity, settings->stop_bits},
		.by_cts = settings->flow == FLOW_CTS,
		.theirs[AT_COM_PORT] = TELNET_OFF,
	};
	BUFFER_ADD(out, IAC, WILL, BINARY, IAC, DO, BINARY);
	BUFFER_ADD(out, IAC, WILL, SUPPRESS_GO_AHEAD, IAC, DO, SUPPRESS_GO_AHEAD);
	BUFFER_ADD(out, IAC, WILL, COM_PORT);
}

bool rfc2217_is_agreed(const struct rfc2217 *codec) {
	return codec->ours[AT_COM_PORT] == TELNET_ON;
}

bool rfc2217_is_settled(const struct rfc2217 *codec) {
	return codec->confirmed == (1U << RFC2217_LINE_SETTINGS) - 1 && codec->modem >= 0;
}

// Only a change that was not asked for is answered, or the two sides would answer each other for
// ever.
static void negotiate(struct rfc2217 *codec, uint8_t verb, uint8_t option, struct buffer *out) {
	bool is_ours = verb == DO || verb == DONT, enable = verb == DO || verb == WILL;
	uint8_t yes = is_ours ? WILL : DO, no = is_ours ? WONT : DONT;
	size_t at = 0;
	while (at < RFC2217_OPTIONS && options[at] != option) {
		at++;
	}
	if (at == RFC2217_OPTIONS) {
		if (enable) {
			BUFFER_ADD(out, IAC, no, option);
		}
		return;
	}
	enum telnet_agreement *agreement = is_ours ? &codec->ours[at] : &codec->theirs[at];
	enum telnet_agreement before = *agreement;
	*agreement = enable ? TELNET_ON : TELNET_OFF;
	if (before == *agreement) {
		return;
	}
	if (before != TELNET_ASKED) {
		BUFFER_ADD(out, IAC, enable ? yes : no, option);
	}
	if (verb == DO && option == COM_PORT) {
		set_up_line(codec, out);
	} else if (verb == DONT && option != SUPPRESS_GO_AHEAD) {
		snprintf(codec->refusal, sizeof(codec->refusal), "refuses %s",
			 option == BINARY ? "binary data" : "RFC 2217");
	}
}

static void confirm(struct rfc2217 *codec, size_t setting, const uint8_t *bytes, size_t size) {
	if (size != line_settings[setting].size) {
		return;
	}
	uint32_t value = 0;
	for (size_t i = 0; i < size; i++) {
		value = value << 8 | bytes[i];
	}
	codec->confirmed |= 1U << setting;
	// A server answers 0 if it does not know the setting.
	if (value != 0 && value != codec->wanted[setting]) {
		snprintf(codec->refusal, sizeof(codec->refusal),
			 "refuses the %s: asked for %" PRIu32 ", it answers %" PRIu32,
			 line_settings[setting].name, codec->wanted[setting], value);
	}
}

static void end_subnegotiation(struct rfc2217 *codec) {
	if (codec->sub_length < 2 || codec->sub[0] != COM_PORT) {
		return;
	}
	int command = codec->sub[1] - FROM_SERVER;
	const uint8_t *value = codec->sub + 2;
	size_t size = codec->sub_length - 2;
	if (command >= SET_BAUDRATE && command <= SET_STOPSIZE && rfc2217_is_agreed(codec)) {
		confirm(codec, (size_t)(command - SET_BAUDRATE), value, size);
	} else if (command == NOTIFY_MODEMSTATE && size == 1) {
		codec->modem = (*value & STATE_DSR ? MODEM_DSR : 0) |
			       (*value & STATE_CTS ? MODEM_CTS : 0) |
			       (*value & STATE_DCD ? MODEM_DCD : 0) |
			       (*value & STATE_RI ? MODEM_RI : 0);
	} else if (command == FLOWCONTROL_SUSPEND || command == FLOWCONTROL_RESUME) {
		codec->suspended = command == FLOWCONTROL_SUSPEND;
	}
}

static void add_to_subnegotiation(struct rfc2217 *codec, uint8_t byte) {
	if (codec->sub_length < sizeof(codec->sub)) {
		codec->sub[codec->sub_length++] = byte;
	}
	codec->state = TELNET_SUB;
}

static void begin_command(struct rfc2217 *codec, uint8_t byte) {
	codec->verb = byte;
	codec->sub_length = 0;
	codec->state = byte == SB		      ? TELNET_SUB
		       : byte >= WILL && byte <= DONT ? TELNET_OPTION
						      : TELNET_DATA;
}

// Returns true for a byte from the device, and false for one that belongs to telnet.
static bool take(struct rfc2217 *codec, uint8_t byte, struct buffer *out) {
	switch (codec->state) {
	case TELNET_DATA:
		codec->state = byte == IAC ? TELNET_COMMAND : TELNET_DATA;
		return byte != IAC;
	case TELNET_COMMAND:
		begin_command(codec, byte);
		return byte == IAC;
	case TELNET_OPTION:
		negotiate(codec, codec->verb, byte, out);
		codec->state = TELNET_DATA;
		break;
	case TELNET_SUB:
		if (byte == IAC) {
			codec->state = TELNET_SUB_COMMAND;
		} else {
			add_to_subnegotiation(codec, byte);
		}
		break;
	case TELNET_SUB_COMMAND:
		if (byte == IAC) {
			add_to_subnegotiation(codec, byte);
			break;
		}
		if (byte == SE) {
			end_subnegotiation(codec);
		}
		begin_command(codec, byte); // any other command abandons the subnegotiation
		break;
	}
	return false;
}

size_t rfc2217_receive(struct rfc2217 *codec, uint8_t *bytes, size_t length, struct buffer *out) {
	size_t kept = 0;
	for (size_t i = 0; i < length; i++) {
		if (take(codec, bytes[i], out)) {
			bytes[kept++] = bytes[i];
		}
	}
	return kept;
}
