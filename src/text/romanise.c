#include "text/romanise.h"

#include <pthread.h>
#include <stdlib.h>
#include <unicode/utrans.h>

#include "text/han_readings.h"
#include "text/icu.h"
#include "text/translit.h"

// No character's spelling is longer than this. A ligature of the Quran has about twenty letters.
#define GROWTH_MAX 32

static UTransliterator *_Atomic any_to_latin;

static struct {
	void (*start)(void *context);
	void *context;
	bool has_started;
} loader;

static void open_transliterator(void) {
	UErrorCode status = U_ZERO_ERROR;
	any_to_latin = utrans_openU(u"Any-Latin", -1, UTRANS_FORWARD, NULL, 0, NULL, &status);
	icu_check(status);
}

void romanise_load(void) {
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	pthread_once(&once, open_transliterator);
}

void romanise_set_loader(void (*start)(void *context), void *context) {
	loader.start = start;
	loader.context = context;
	loader.has_started = false;
}

bool romanise_prepare(void) {
	if (!loader.start) {
		romanise_load();
	} else if (!any_to_latin && !loader.has_started) {
		loader.has_started = true;
		loader.start(loader.context);
	}
	return any_to_latin != NULL;
}

// ICU's spellings are made to be turned back, so they are full of marks that a customer can do
// without. Only codes that are never lent to a glyph may come out of here.
static void add_plainly(uint32_t ch, struct buffer *out) {
	uint32_t ascii[TRANSLIT_MAX];
	if (ch == ' ' || ch == '\'') {
		BUFFER_ADD(out, (uint8_t)ch);
	} else if (ch == U'ʿ' || ch == U'ʾ' || ch == U'ʼ' || ch == U'ʻ' || ch == U'ʽ') {
		BUFFER_ADD(out, '\'');
	} else if (unicode_script(ch) != SCRIPT_NONE && !unicode_is_mark(ch)) {
		size_t length = translit_ascii(ch, ascii);
		for (size_t i = 0; i < MAX(length, 1); i++) {
			BUFFER_ADD(out, length > 0 ? (uint8_t)ascii[i] : '?');
		}
	}
}

void romanise_word(const uint32_t *chars, size_t length, struct buffer *out) {
	struct utf16 string = {0};
	utf16_reserve(&string, GROWTH_MAX * length);
	for (size_t i = 0; i < length; i++) {
		utf16_add(&string, chars[i]);
	}
	romanise_load();
	UErrorCode status = U_ZERO_ERROR;
	int32_t limit = string.length;
	utrans_transUChars(any_to_latin, string.units, &string.length, string.capacity, 0, &limit,
			   &status);
	size_t start = out->length;
	for (int32_t at = 0; U_SUCCESS(status) && at < string.length;) {
		add_plainly(utf16_next(&string, &at), out);
	}
	if (out->length == start) {
		BUFFER_ADD(out, '?'); // with nothing between them, two numbers could become one
	}
	free(string.units);
}

const char *romanise_han(uint32_t ch) {
	return han_syllables[ch >= HAN_FIRST && ch <= HAN_LAST ? han_readings[ch - HAN_FIRST] : 0];
}
