// The Aedex set. A command is an attention code, a function digit, data and CR.
#include <string.h>

#include "drivers/sets.h"

#define DEFAULT_ATTENTION "!#"

static void command(struct buffer *out, const char attention[2], uint8_t function, const void *data,
		    size_t length) {
	buffer_add(out, attention, 2);
	BUFFER_ADD(out, function);
	buffer_add(out, data, length);
	BUFFER_ADD(out, CR);
}

static bool has_own_attention(const struct profile *profile) {
	return memcmp(profile->abilities.attention, DEFAULT_ATTENTION, 2) != 0;
}

static void release(struct buffer *out, const struct profile *profile) {
	if (has_own_attention(profile)) {
		command(out, profile->abilities.attention, '8', DEFAULT_ATTENTION, 2);
	}
}

// The unit may have our attention code or, after a power cut, the default. Going back to the
// default first works in both cases.
static void restate(struct buffer *out, const struct profile *profile) {
	if (has_own_attention(profile)) {
		release(out, profile);
		command(out, DEFAULT_ATTENTION, '8', profile->abilities.attention, 2);
	}
}

static void write_row(struct buffer *out, const struct profile *profile, unsigned row,
		      const uint8_t *codes) {
	command(out, profile->abilities.attention, row == 0 ? '1' : '2', codes,
		profile->abilities.columns);
}

static void write_screen(struct buffer *out, const struct profile *profile, const uint8_t *codes) {
	command(out, profile->abilities.attention, '9', codes, profile_cells(profile));
}

static void start_marquee(struct buffer *out, const struct profile *profile,
			  const struct marquee *marquee, const uint8_t *codes) {
	command(out, profile->abilities.attention, marquee->once ? '6' : '4', codes,
		marquee->length);
}

static void start_clock(struct buffer *out, const struct profile *profile, unsigned hour,
			unsigned minute) {
	buffer_add_format(out, "%.2s5%02u:%02u\r", profile->abilities.attention, hour, minute);
}

static ACTION_ENCODER(change_attention) {
	command(out, arguments->from, '8', arguments->data.data, 2);
}

static ACTION_ENCODER(read_back) {
	BUFFER_ADD(out, EOT);
}

// clang-format off
static const struct model models[] = {
	{&driver_aedex, "generic", .can = ROW_SET, .actions = ACTION(ATTENTION), .marquee_max = 20},
	// Partner Tech's manual for the CD5220 and CD6220.
	{&driver_aedex, "partner", .can = ROW_SET, .actions = ACTION(ATTENTION), .marquee_max = 40},
	// Firich's VFD manual.
	{&driver_aedex, "firich", .can = ROW_SET, .actions = ACTION(ATTENTION), .marquee_max = 40},
	// IEE, "PDK-229U Installation & Operating Instructions", the EMAX AN101 mode.
	{&driver_aedex, "emax", .can = ROW_SET, .actions = ACTION(ATTENTION) | ACTION(READ_BACK),
	 .marquee_max = 45, .power_on_ms = IEE_POWER_ON_MS},
	// Logic Controls' manual for the PDX3, LDX9 and LDX1000.
	{&driver_aedex, "ldx", .can = ROW_SET, .actions = ACTION(ATTENTION), .marquee_max = 45},
	{0},
};
// clang-format on

const struct driver driver_aedex = {
	.name = "aedex",
	.models = models,
	.max_columns = 20,
	.max_rows = 2,
	.hides_plain_text = true,
	.attention = {'!', '#'},
	.reset = BYTES("\r"), // It ends a command that was left unfinished.
	.restate = restate,
	.release = release,

	.write_row = write_row,
	.write_screen = write_screen,

	.native_end = NATIVE_ENDS_ON_ROW_WRITE,
	.start_marquee = start_marquee,
	.start_clock = start_clock,

	.why_no_printer = "it has no select command, and would take a !# in a receipt for its own",

	.actions = {[ACTION_ATTENTION] = change_attention, [ACTION_READ_BACK] = read_back},
};
