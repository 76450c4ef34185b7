// Every command that a driver sends, against bytes typed from the manuals.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/c/lane.h"
#include "support/c/unit.h"

#define EPSON(model) "driver = epson\nmodel = " model "\n"
#define CD5220(model) "driver = cd5220\nmodel = " model "\n"
#define AEDEX(model) "driver = aedex\nmodel = " model "\n"
#define PD3000(model) "driver = pd3000\nmodel = " model "\n"
#define DSP800(model) "driver = dsp800\nmodel = " model "\n"
#define UTC "driver = utc\n"
#define ENHANCED "driver = utc-enhanced\n"
#define IEE "driver = iee\n"
#define LED8 "driver = led8\n"
#define NCR "driver = ncr\n"
#define WINCOR(model) "driver = wincor\nmodel = " model "\n"

#define SHOW(lines) "{'cmd':'show','lines':[" lines "]}"
#define CURSOR(line, column) "{'cmd':'cursor','visible':true,'line':" #line ",'column':" #column "}"
#define DEVICE(action, fields) "{'cmd':'device','action':'" action "'" fields "}"
#define CONFIRM ",'confirm':true"
#define PRINT "{'cmd':'print','data':'SGk='}"
#define MARQUEE(fields) "{'cmd':'scroll','text':'Hi','native':true" fields "}"
#define CLOCK "{'cmd':'clock','native':true}"
#define BRIGHTNESS(level) "{'cmd':'brightness','level':" #level "}"
#define PSI                                                                                         \
	"{'cmd':'glyph','char':'Ψ','rows':['.###.','..#..','#.#.#','#.#.#','.###.','..#..','.###." \
	"']}"
#define F                                                                                           \
	"{'cmd':'glyph','char':'Ψ','rows':['#####','#....','#....','####.','#....','#....','#...." \
	"']}"
#define MARKS(columns) "{'cmd':'marks','columns':[" columns "]}"
#define SHOW_PSI SHOW("'Ψ'")
#define ROW_OF_HI "48 69 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20"

// The bytes of the last request must hold `hex`. With no request, those of the start.
struct example {
	const char *keys;
	const char *requests[3];
	const char *hex;
};

// clang-format off
static const struct example epson[] = {
	{EPSON("generic"), {NULL}, "1B 3D 02 1B 40 1B 3D 02 1F 01 1B 52 00 0C 1F 43 00 1B 74 00 1F 58 04 1F 45 00"},
	{EPSON("generic"), {BRIGHTNESS(2)}, "1F 58 02"},
	{EPSON("generic"), {"{'cmd':'blink','interval':500}"}, "1F 45 0A"},
	{EPSON("generic"), {CURSOR(2, 10)}, "1F 24 0A 02 1F 43 01"},
	{EPSON("generic"), {CURSOR(1, 10), CURSOR(1, 11)}, "09"},
	{EPSON("generic"), {CURSOR(1, 10), CURSOR(1, 9)}, "08"},
	{EPSON("generic"), {CURSOR(1, 10), CURSOR(2, 10)}, "0A"},
	{EPSON("generic") "size = 20x4\n", {CURSOR(3, 10), CURSOR(2, 10)}, "1F 0A"},
	{EPSON("generic"), {CURSOR(2, 10), CURSOR(1, 1)}, "0B"},
	{EPSON("generic"), {CURSOR(2, 10), CURSOR(2, 1)}, "0D"},
	{EPSON("generic"), {CURSOR(1, 10), CURSOR(1, 20)}, "1F 0D"},
	{EPSON("generic"), {CURSOR(1, 10), CURSOR(2, 20)}, "1F 42"},
	{EPSON("generic"), {SHOW("'Bananas','Total'"), SHOW("")}, "0C"},
	{EPSON("generic"), {SHOW("'Bananas','Total'"), SHOW("'Bananas'")}, "18"},
	{EPSON("generic"), {SHOW("'Käse'")}, "4B 84 73 65"},
	{EPSON("generic") "printer = yes\n", {PRINT}, "1B 3D 01 48 69 1B 3D 02"},
	{EPSON("dm-d110"), {SHOW("{'text':'A','reverse':true}")}, "1F 72 01 41"},
	{EPSON("dm-d110"), {SHOW("'€'")}, "1B 74 13 D5"},
	{EPSON("dm-d110"), {SHOW("'Ё'")}, "1B 74 11 F0"},
	{EPSON("dm-d110"), {SHOW("'カ'")}, "1B 74 01 B6"},
	{EPSON("dm-d110"), {CLOCK}, "1F 54 0D 2D"},
	{EPSON("dm-d110"), {CLOCK, "{'cmd':'clear'}"}, "1F 42"},
	{EPSON("firich"), {SHOW("'Я'")}, "1B 74 06"},
	{EPSON("firich"), {SHOW("'ř'")}, "1B 74 07"},
	{EPSON("firich"), {SHOW("'€'")}, "1B 74 02"},
	{EPSON("pte105"), {SHOW("'Я'")}, "1B 74 07"},
	{EPSON("pte105"), {SHOW("'ř'")}, "1B 74 06"},
	{EPSON("pte105"), {SHOW("'ЁЯ'")}, "85 9F"}, // the clones' page has no Ё
	{EPSON("pte105"), {NULL}, "1B 40 1F 01 1B 52 00 0C 1F 43 30"},
	{EPSON("pte105"), {CURSOR(2, 10)}, "1F 43 31"},
	{EPSON("ld220"), {"{'cmd':'marks','columns':[3]}"}, "1F 23 01 03"},
	{EPSON("ld220"), {"{'cmd':'marks','columns':[3]}", "{'cmd':'marks','columns':[]}"}, "1F 23 00 03"},
	{EPSON("ld220") "punctuation = yes\n", {SHOW("'1.2,3'")}, "1F 2E 31 1F 2C 32 33"},
	{EPSON("iee"), {PSI, SHOW_PSI}, "1B 26 01 7E 7E 05 18 45 7F 45 18 1B 25 01"},
	{EPSON("iee"), {PSI, SHOW_PSI, SHOW("'~'")}, "1B 3F 7E"},
	{EPSON("dm-d110"), {F, SHOW_PSI}, "1B 26 01 7E 7E 05 7F 48 48 48 40"},
	{EPSON("ld220"), {F, SHOW_PSI}, "1B 26 01 5B 60 7F 09 09 09 01"},
	{EPSON("generic") "glyphs = 1\nglyph_format = columns-bit0\n", {PSI, SHOW_PSI}, "7E 7E 05 0C 51 7F 51 0C"},
	{EPSON("posiflex"), {F, SHOW_PSI}, "1B 26 FE 3F 84 17 42 00 1B 25 01"},
	{EPSON("posiflex"), {SHOW("'Я'")}, "1B 74 06"},
	{EPSON("posiflex"), {SHOW("'ėų'")}, "1B 74 FE"},
	{EPSON("posiflex"), {SHOW("'λ'")}, "1B 74 FF"},
	{EPSON("aures"), {SHOW("'Ё'")}, "1B 74 0B"},
	{EPSON("aures"), {SHOW("'ř'")}, "1B 74 09"},
	{EPSON("aures"), {SHOW("'λ'")}, "1B 74 11"},
	{EPSON("digipos"), {NULL}, "1B 3D 01 1B 40 1B 3D 01 1F 01"},
	{EPSON("digipos"), {SHOW("'ėų'")}, "1B 74 1A"},
	{EPSON("firich"), {DEVICE("self_test", "")}, "1F 40"},
	{EPSON("firich"), {DEVICE("store_glyphs", CONFIRM)}, "1B 73 01"},
	{EPSON("firich"), {DEVICE("restore_glyphs", "")}, "1B 64 01"},
	{EPSON("firich"), {DEVICE("define_macro", ",'text':'Hi'")}, "1F 3A 48 69 1F 3A"},
	{EPSON("ld220"), {DEVICE("run_macro", ",'interval':100,'pause':500")}, "1F 5E 02 0A"},
	{EPSON("iee"), {DEVICE("run_macro", ",'interval':100,'pause':500")}, "1F 5E 05 64"},
	{EPSON("pte105"), {DEVICE("set_baud", ",'baud':2400" CONFIRM)}, "02 42 32"},
	{EPSON("pte105"), {DEVICE("set_command_set", ",'set':'cd5220'" CONFIRM)}, "02 43 30"},
	{EPSON("pte105"), {DEVICE("set_national_set", ",'country':'russia'" CONFIRM)}, "02 05 3C"},
	{EPSON("pte105"), {DEVICE("set_code_table", ",'table':'turkish'" CONFIRM)}, "02 06 38"},
	{0},
};

static const struct example cd5220[] = {
	{CD5220("generic"), {NULL}, "1B 3D 02 0D 0C 1B 40 1B 3D 02 1B 11 1B 66 41 0C 1B 5F 00 1B 63 41 1B 2A 04"},
	{CD5220("generic"), {BRIGHTNESS(1)}, "1B 2A 01"},
	{CD5220("generic"), {CURSOR(2, 10)}, "1B 6C 0A 02 1B 5F 01"},
	{CD5220("generic"), {CURSOR(1, 10), CURSOR(1, 11)}, "09"},
	{CD5220("generic"), {CURSOR(1, 10), CURSOR(1, 9)}, "08"},
	{CD5220("generic"), {CURSOR(1, 10), CURSOR(2, 10)}, "0A"},
	{CD5220("generic") "size = 20x4\n", {CURSOR(3, 10), CURSOR(2, 10)}, "1B 5B 41"},
	{CD5220("generic"), {CURSOR(2, 10), CURSOR(1, 1)}, "0B"},
	{CD5220("generic"), {CURSOR(2, 10), CURSOR(2, 1)}, "0D"},
	{CD5220("generic"), {CURSOR(1, 10), CURSOR(1, 20)}, "1B 5B 52"},
	{CD5220("generic"), {CURSOR(1, 10), CURSOR(2, 20)}, "1B 5B 4B"},
	{CD5220("generic"), {SHOW("'Bananas','Total'"), SHOW("")}, "0C"},
	{CD5220("generic"), {SHOW("'Bananas','Total'"), SHOW("'Bananas'")}, "18"},
	{CD5220("generic"), {MARQUEE("")}, "1B 51 44 48 69 0D"},
	{CD5220("generic"), {MARQUEE(""), SHOW("'A'")}, "0D 18"},
	{CD5220("generic") "printer = yes\n", {MARQUEE(""), PRINT}, "18 1B 3D 01 48 69 1B 3D 02"},
	{CD5220("firich"), {SHOW("'Я'")}, "1B 63 52"},
	{CD5220("firich"), {SHOW("'ř'")}, "1B 63 4C"},
	{CD5220("firich"), {SHOW("'カ'")}, "1B 63 4A"},
	{CD5220("firich") "glyphs = 4\n", {PSI, SHOW_PSI}, "1B 26 01 7E 7E 05 18 45 7F 45 18 1B 25 01"},
	{CD5220("firich") "glyphs = 4\n", {PSI, SHOW_PSI, SHOW("'~'")}, "1B 3F 7E"},
	{CD5220("firich"), {DEVICE("store_screen", ",'screen':5" CONFIRM)}, "1B 53 35"},
	{CD5220("firich"), {DEVICE("play_screens", ",'screens':[1,3],'animation':3")}, "1B 44 05 33"},
	{CD5220("firich"), {DEVICE("power_on_message", ",'text':'Hi'" CONFIRM)}, "0C 48 69 1B 53 31"},
	{CD5220("firich"), {DEVICE("store_glyphs", CONFIRM)}, "1B 73 01"},
	{CD5220("firich"), {DEVICE("restore_glyphs", "")}, "1B 64 01"},
	{CD5220("pte105"), {NULL}, "1B 40 1B 11 1B 66 41 0C 1B 5F 30"},
	{CD5220("pte105"), {CURSOR(2, 10)}, "1B 5F 31"},
	{CD5220("pte105"), {DEVICE("set_baud", ",'baud':300" CONFIRM)}, "02 42 35"},
	{CD5220("pte105"), {DEVICE("set_command_set", ",'set':'epson'" CONFIRM)}, "02 43 31"},
	{CD5220("pte105"), {DEVICE("set_national_set", ",'country':'germany'" CONFIRM)}, "02 05 32"},
	{CD5220("pte105"), {DEVICE("set_code_table", ",'table':'cp865'" CONFIRM)}, "02 06 35"},
	{0},
};

static const struct example aedex[] = {
	{AEDEX("generic"), {NULL}, "0D 21 23 39 20"},
	{AEDEX("generic"), {SHOW("'Hi'")}, "21 23 31 " ROW_OF_HI " 0D"},
	{AEDEX("generic"), {SHOW("'','Hi'")}, "21 23 32 " ROW_OF_HI " 0D"},
	{AEDEX("generic"), {SHOW("'Hi','Hi'")}, "21 23 39 " ROW_OF_HI " " ROW_OF_HI " 0D"},
	{AEDEX("generic"), {MARQUEE("")}, "21 23 34 48 69 0D"},
	{AEDEX("generic"), {MARQUEE(",'repeat':1")}, "21 23 36 48 69 0D"},
	{AEDEX("generic"), {CLOCK}, "21 23 35 31 33 3A 34 35 0D"},
	{AEDEX("generic"), {DEVICE("attention", ",'code':'~`'")}, "21 23 38 7E 60 0D"},
	{AEDEX("generic"), {DEVICE("attention", ",'code':'~`'"), DEVICE("attention", ",'code':'!#','from':'~`'")}, "7E 60 38 21 23 0D"},
	{AEDEX("generic"), {DEVICE("attention", ",'code':'~`'"), SHOW("'Hi'")}, "7E 60 31 48 69"},
	{AEDEX("emax"), {DEVICE("read_back", "")}, "04"},
	{0},
};

static const struct example pd3000[] = {
	{PD3000("generic"), {NULL}, "1F 0D 11 14 04 FF"},
	{PD3000("generic"), {BRIGHTNESS(1)}, "04 20"},
	{PD3000("generic"), {BRIGHTNESS(2)}, "04 40"},
	{PD3000("generic"), {BRIGHTNESS(3)}, "04 60"},
	{PD3000("generic"), {CURSOR(2, 20)}, "10 27 13"},
	{PD3000("generic"), {CURSOR(1, 10), CURSOR(1, 2)}, "10 00 09"}, // never 01, the printer's code
	{PD3000("generic"), {MARQUEE("")}, "05 48 69 0D"},
	{PD3000("generic") "printer = yes\n", {NULL}, "21 23 02"},
	{PD3000("generic") "printer = yes\n", {PRINT}, "01 48 69 21 23 02"},
	{PD3000("iee"), {PSI, SHOW_PSI}, "03 F8 8E D4 EA 88 03"},
	{PD3000("iee"), {DEVICE("read_back", "")}, "10 26 02 10 27 02"},
	{PD3000("ibm"), {PSI, SHOW_PSI}, "03 15 70 20 A8 A8 70 20 70 00"},
	{PD3000("ibm"), {F, SHOW_PSI}, "03 15 F8 08 08 78 08 08 08 00"},
	{PD3000("ibm"), {NULL}, "00 01 11 14 02 00"},
	{PD3000("generic") "glyphs = 1\nglyph_format = packed-msb\n", {PSI, SHOW_PSI}, "03 7F 71 2B 57 11 C0"},
	{PD3000("ibm"), {SHOW("'€'")}, "02 02"},
	{PD3000("ldx"), {SHOW("'€'")}, "1B 25 03"},
	{PD3000("ldx"), {MARQUEE(",'line':2")}, "1B 06 48 69 0D"},
	{PD3000("ldx"), {MARQUEE(",'direction':'right'")}, "1B 07 48 69 0D"},
	{PD3000("ldx"), {MARQUEE(",'line':2,'direction':'right'")}, "1B 0B 48 69 0D"},
	{PD3000("ldx"), {CLOCK}, "1B 1A 30 31 3A 34 35"},
	{0},
};

static const struct example dsp800[] = {
	{DSP800("generic"), {NULL}, "04 01 25 17 04 01 3D 32 17 04 01 49 30 17 04 01 43 31 58 17 04 01 41 34 17"},
	{DSP800("generic"), {SHOW("'','Hi'")}, "04 01 50 45 17 48 69"},
	{DSP800("generic"), {BRIGHTNESS(1)}, "04 01 41 31 17"},
	{DSP800("generic") "printer = yes\n", {PRINT}, "04 01 3D 31 17 48 69 04 01 3D 32 17"},
	{DSP800("firich") "glyphs = 2\n", {PSI, SHOW_PSI}, "04 01 26 7E 18 45 7F 45 18 17"},
	{DSP800("firich") "glyphs = 2\n", {PSI, SHOW_PSI, SHOW("'~'")}, "04 01 3F 7E 17"},
	{DSP800("firich"), {DEVICE("self_test", "")}, "04 01 40 17"},
	{DSP800("firich"), {DEVICE("store_screen", ",'screen':2" CONFIRM)}, "04 01 53 32 17"},
	{DSP800("firich"), {DEVICE("play_screens", ",'screens':[1,3]")}, "04 01 44 05 31 17"},
	{0},
};

static const struct example utc[] = {
	{UTC, {NULL}, "1F 11 14"},
	{UTC, {CURSOR(2, 1)}, "10 14 13"},
	{UTC, {CURSOR(1, 10), CURSOR(1, 11)}, "09"},
	{ENHANCED, {NULL}, "1B 75 41 0D"},
	{ENHANCED, {SHOW("'Hi'")}, "1B 75 41 " ROW_OF_HI " 0D"},
	{ENHANCED, {SHOW("'','Hi'")}, "1B 75 42 " ROW_OF_HI " 0D"},
	{ENHANCED, {MARQUEE("")}, "1B 75 44 48 69 0D"},
	{ENHANCED, {MARQUEE(",'repeat':1")}, "1B 75 46 48 69 0D"},
	{ENHANCED, {CLOCK}, "1B 75 45 31 33 3A 34 35 0D"},
	{0},
};

static const struct example iee[] = {
	{IEE, {NULL}, "1B 40 14 1B 3D 02 1A 1F 45 0A 0C 16 0E 1F 72 00 07 1B 74 05 1F 58 04"},
	{IEE, {BRIGHTNESS(3)}, "1F 58 03"},
	{IEE, {CURSOR(2, 10)}, "1F 24 0A 02 0F"},
	{IEE, {CURSOR(1, 10), CURSOR(1, 11)}, "09"},
	{IEE, {CURSOR(1, 10), CURSOR(1, 9)}, "08"},
	{IEE, {CURSOR(2, 10), CURSOR(1, 1)}, "16"},
	{IEE, {CURSOR(2, 10), CURSOR(2, 1)}, "0D"},
	{IEE, {SHOW("{'text':'A','blink':true}")}, "06 41"},
	{IEE, {SHOW("{'text':'A','reverse':true}")}, "1F 72 01 41"},
	{IEE, {SHOW("'Ł'")}, "1B 74 06"},
	{IEE, {PSI, SHOW_PSI}, "1B 26 01 FB 01 78 71 EC 1A 02"},
	{IEE, {F, SHOW_PSI}, "1B 26 01 FB 01 35 95 11 62 02"},
	{IEE "printer = yes\n", {PRINT}, "1B 3D 01 48 69 1B 3D 02"},
	{IEE, {DEVICE("self_test", "")}, "1F 40"},
	{IEE, {DEVICE("identify", "")}, "1B 05 49"},
	{IEE, {DEVICE("identify", ",'what':'capacity'")}, "01"},
	{IEE, {DEVICE("identify", ",'what':'presence'")}, "1D 05"},
	{IEE, {DEVICE("identify", ",'what':'cursor'")}, "03"},
	{IEE, {DEVICE("show_version", "")}, "02"},
	{IEE, {DEVICE("read_back", "")}, "1F 24 01 01 04 09 04"},
	{0},
};

static const struct example wincor[] = {
	{WINCOR("generic"), {NULL}, "1B 5B 32 4A 1B 5B 48 1B 52 00"},
	{WINCOR("ba63"), {NULL}, "1B 52 00 1B 52 34"},
	{WINCOR("ba63"), {SHOW("'',{'right':'9'}")}, "1B 5B 32 3B 32 30 48 39"},
	{WINCOR("ba66"), {SHOW("'','','','Hi'")}, "1B 5B 34 3B 31 48 48 69"},
	{WINCOR("ba63"), {SHOW("'Bananas','Total'"), SHOW("")}, "1B 5B 32 4A 1B 5B 48"},
	{WINCOR("ba63"), {SHOW("'Bananas','Total to pay'"), SHOW("'Bananas'")}, "0D 1B 5B 30 4B"},
	{WINCOR("ba63"), {SHOW("'Bananas'"), SHOW("'Bananaz'")}, "08 7A"},
	{WINCOR("ba63"), {SHOW("'5€'")}, "35 D5"},
	{WINCOR("ba63"), {SHOW("'Я'")}, "1B 52 35"},
	{WINCOR("ba63"), {SHOW("'ř'")}, "1B 52 32"},
	{WINCOR("ba63"), {SHOW("'ğ'")}, "1B 52 33"},
	{WINCOR("ba63"), {SHOW("'λ'")}, "1B 52 36"},
	{WINCOR("ba63"), {SHOW("'カ'")}, "1B 52 63"},
	{0},
};

static const struct example ncr[] = {
	{NCR, {NULL}, "1B 05 1B 0C 1B 02 1B 08 1B 0E 1B 20 1B 17 05"},
	{NCR, {BRIGHTNESS(1)}, "1B 17 01"},
	{NCR, {BRIGHTNESS(3)}, "1B 17 03"},
	{NCR, {CURSOR(2, 20)}, "1B 13 27 1B 07"},
	{NCR, {CURSOR(1, 10), CURSOR(2, 10)}, "1B 12"},
	{NCR, {SHOW("'Bananas','Total'"), SHOW("")}, "1B 02"},
	{NCR, {SHOW("{'text':'A','blink':true}")}, "1B 0D 41"},
	{NCR, {SHOW("'€Яカ'")}, "D5 1B 22 9F 1B 21 B6"},
	{0},
};

static const struct example led8[] = {
	{LED8, {NULL}, "1B 40 0C 1B 73 30"},
	{LED8, {SHOW("'Tea','TOTAL 12 345,60 €'")}, "1B 51 41 31 32 33 34 35 2E 36 30 0D"},
	{LED8, {SHOW("'-5.00'")}, "1B 51 41 2D 35 2E 30 30 0D"},
	{LED8, {SHOW("'1234567.89'")}, "1B 51 41 2D 2D 2D 2D 2D 2D 2D 2D 0D"},
	{LED8, {MARKS("2")}, "1B 73 32"},
	{LED8, {MARKS("1,4")}, "02 4C 31 30 30 31"},
	{LED8, {SHOW("'5.00'"), MARKS("4"), SHOW("'Thank you'")}, "0C 1B 73 34"},
	{0},
};
// clang-format on

static void check_example(const struct example *example) {
	char keys[256];
	snprintf(keys, sizeof(keys), "%srefresh = 0\n", example->keys);
	fake_time_set_wall((13 * 3600 + 45 * 60) * SECOND);
	struct lane *lane = lane_create(keys);
	lane_glass(lane);
	for (size_t i = 0; i < COUNT_OF(example->requests) && example->requests[i]; i++) {
		lane->wire.length = 0;
		assert_string_equal(lane_ask(lane, example->requests[i]), "ok");
		lane_glass(lane);
	}
	struct buffer hex = {0};
	buffer_add_hex(&hex, lane->wire.data, lane->wire.length);
	// One byte could be there by chance, so it must come first.
	const char *found = strstr(buffer_string(&hex), example->hex);
	bool is_clear = strcmp(example->hex, "18") == 0; // it may need a move before it
	if (!found || (strlen(example->hex) == 2 && !is_clear && found != (char *)hex.data)) {
		fail_msg("%sexpected %s\n      in %s", example->keys, example->hex,
			 buffer_string(&hex));
	}
	if (sim_counters(lane->sim)->undefined > 0) {
		fail_msg("%san undefined command is among %s", example->keys, buffer_string(&hex));
	}
	buffer_finish(&hex);
	lane_destroy(lane);
}

static void check_set(void **state) {
	for (const struct example *example = *state; example->keys; example++) {
		check_example(example);
	}
}

TEST(a_pd3000_without_a_printer_never_gets_the_select_code) {
	struct lane *lane = lane_create("driver = pd3000\n");
	fake_time_pass(25 * SECOND);
	assert_int_equal(display_get_status(lane->display).counters.refreshes, 2);
	assert_null(memmem(lane->wire.data, lane->wire.length, "!#", 2));
	lane_destroy(lane);
}

TEST(a_posiflex_gets_a_pause_after_each_glyph) {
	struct lane *lane = lane_create(EPSON("posiflex"));
	lane_glass(lane);
	usec_t start = clock_steady();
	OK("{'cmd':'show','lines':['₹ ₴'],'wait':true}");
	assert_int_equal(sim_counters(lane->sim)->glyphs_defined, 2);
	assert_true(clock_steady() - start >= 100 * MILLISECOND);
	lane_destroy(lane);
}

TEST(each_models_actions_and_abilities_have_their_encoders) {
	for (size_t i = 0; model_at(i); i++) {
		const struct model *model = model_at(i);
		const struct driver *driver = model->driver;
		for (enum action action = 0; action < ACTION_COUNT; action++) {
			assert_true(!(model->actions & 1U << action) || driver->actions[action]);
		}
		assert_true(!(model->can & CAN_SCROLL) || driver->start_marquee);
		assert_int_equal(model->marquee_max > 0, (model->can & CAN_SCROLL) != 0);
		assert_true(model->marquee_max <= MARQUEE_MAX);
		assert_true(!(model->can & CAN_SHOW_CLOCK) || driver->start_clock);
		assert_true(!(model->can & CAN_MARK) || driver->set_mark || driver->set_all_marks);
		assert_true(!(model->can & CAN_PRINT) || driver->display_selectors[0].length > 0);
		assert_true(model->glyph_slots == 0 || driver->define_glyphs);
	}
}

#define SET(examples) \
	{ #examples, check_set, .initial_state = (void *)(examples) }

int main(void) {
	setenv("TZ", "UTC0", 1);
	const struct CMUnitTest tests[] = {
		SET(epson),
		SET(cd5220),
		SET(aedex),
		SET(pd3000),
		SET(dsp800),
		SET(utc),
		SET(iee),
		SET(wincor),
		SET(ncr),
		SET(led8),
		cmocka_unit_test(a_pd3000_without_a_printer_never_gets_the_select_code),
		cmocka_unit_test(a_posiflex_gets_a_pause_after_each_glyph),
		cmocka_unit_test(each_models_actions_and_abilities_have_their_encoders),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
