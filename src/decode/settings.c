// The decoder's settings, which decide how bytes read: at power-on, and as commands change them.
#include <string.h>

#include "decode/charset.h"
#include "decode/packing.h"

#define GERMANY 2

static void restart(struct decoder *decoder) {
	decoder->charset = (struct charset){
		.nation = decoder_quirk(decoder, QUIRK_STARTS_GERMAN) ? GERMANY
								      : decoder->stored.nation,
		.page = decoder->stored.page == NO_SUCH_PAGE ? charset_first_page(decoder)
							     : decoder->stored.page,
		.glyphs_on = decoder_quirk(decoder, QUIRK_GLYPHS_ALWAYS_ON),
	};
	memset(decoder->attention, 0, ATTENTION_LENGTH);
	if (decoder->set->attention) {
		memcpy(decoder->attention, decoder->set->attention, ATTENTION_LENGTH);
	}
}

// The same unit speaks `set` from now on. It is generic there if the set has no row for it.
static void use_set(struct decoder *decoder, const struct decode_set *set) {
	const struct decoder_options *options = &decoder->options;
	struct error ignored;
	const struct decode_model *model = decode_model_find(set, options->model, &ignored);
	decoder->set = set;
	decoder->model = model = model ? model : set->models;
	decoder->features = model->features | options->features;
	decoder->quirks =
		(set->quirks | model->quirks | options->quirks) & ~options->without_quirks;

	const char *format = model->glyph_format ? model->glyph_format : set->glyph_format;
	format = options->glyph_format ? options->glyph_format : format;
	decoder->packing = format ? decode_packing_find(format, &ignored) : NULL;

	size_t count = 0;
	for (size_t i = 0; i < SET_MAX_TABLES; i++) {
		const struct decode_table *table = &set->tables[i];
		if (decoder_has(decoder, table->needs)) {
			table = table->of_set ? decode_set_find(table->of_set, &ignored)->tables
					      : table;
			decoder->tables[count++] = table->commands;
		}
	}
	decoder->tables[count] = NULL;
	restart(decoder);
}

bool decoder_init(struct decoder *decoder, const struct decoder_options *options,
		  struct error *error) {
	const struct decode_set *set = decode_set_find(options->set ? options->set : "", error);
	const struct decode_model *model =
		set ? decode_model_find(set, options->model, error) : NULL;
	const struct decode_packing *packing =
		model && options->glyph_format ? decode_packing_find(options->glyph_format, error)
					       : NULL;
	if (!model || (options->glyph_format && !packing)) {
		return false;
	}
	*decoder = (struct decoder){
		.options = *options, .stored_set = set, .stored.page = NO_SUCH_PAGE};
	// The tables' own names outlive the caller's strings.
	decoder->options.model = model->name;
	decoder->options.glyph_format = packing ? packing->name : NULL;
	decoder_power_cycle(decoder);
	charset_load(options->pages);
	charset_load(decoder->model->pages);
	charset_load(decoder->model->lettered_pages);
	return true;
}

void decoder_power_cycle(struct decoder *decoder) {
	decoder->length = decoder->seen = decoder->held_length = 0;
	decoder->to_drop = decoder->select_typed = 0;
	decoder->command = NULL;
	decoder->selected = SELECT_DISPLAY;
	use_set(decoder, decoder->stored_set);
}

static void reset(struct decoder *decoder) {
	struct charset before = decoder->charset;
	restart(decoder);
	if (decoder_quirk(decoder, QUIRK_RESET_KEEPS_PAGE)) {
		decoder->charset.page = before.page;
	}
	// IBM mode's glyphs, which are the only ones at control codes, outlast a reset.
	for (size_t code = 0; code < FIRST_TEXT_CODE; code++) {
		decoder->charset.glyphs.defined[code] = before.glyphs.defined[code];
		decoder->charset.glyphs.shapes[code] = before.glyphs.shapes[code];
	}
}

static void self_test(struct decoder *decoder) {
	struct glyph_store glyphs = decoder->charset.glyphs;
	restart(decoder);
	decoder->charset.glyphs = glyphs;
}

bool decoder_follow(struct decoder *decoder, const struct operation *op) {
	struct error impossible; // The tables name only sets that exist.
	switch (op->kind) {
	case OP_SELECT:
		decoder->selected = op->value;
		return true;
	case OP_EMULATION:
		decoder->charset.ibm_mode = op->value;
		return true;
	case OP_RESET:
		reset(decoder);
		return true;
	case OP_SHOW_OWN_SCREEN:
		if (op->value) {
			restart(decoder);
		}
		return true;
	case OP_SELF_TEST:
		self_test(decoder);
		return true;
	case OP_SWITCH_SET:
		use_set(decoder, decode_set_find(op->text, &impossible));
		decoder->stored_set = op->command->stored ? decoder->set : decoder->stored_set;
		return true;
	case OP_ATTENTION:
		memcpy(decoder->attention, op->args, ATTENTION_LENGTH);
		return true;
	default:
		return charset_follow(decoder, op);
	}
}
