// How to measure and read the commands that several sets have alike.
#pragma once

#include "decode/decoder.h"

#define BLINK_STEP_MS 50
#define DEMO_LAYERS 5

// The arguments are text up to a CR.
#define TEXT_TO_CR .measure = measure_to_cr, .terminator = CR, .textual = true
decode_measure measure_to_cr;

// The parameter is looked up in the options' pages, and then in the model's.
decode_reader read_page;
// A column and a row.
decode_reader read_place;
// "hh:mm"
decode_reader read_clock;
// The two bytes that begin a frame from now on.
decode_reader read_attention;
// The EEPROM's demo screens: a layer's digit; a mask of layers and an animation.
decode_reader read_layer, read_demo;

// ESC =, as Epson, CD5220 and IEE have it.
decode_reader read_select;
#define SELECT_COMMAND                                                                     \
	{                                                                                  \
		CODE(ESC "="), "select device", OP_SELECT, .args = 1, .read = read_select, \
							   .digits = HAS_DIGITS_FOR_SELECT \
	}
