#include "text/currency.h"

#include <string.h>

#define CODE_LENGTH 3
// The letters that may say whose dollar or pound it is: R$, HK$, $CA.
#define COUNTRY_LENGTH_MAX 2

static const char iso_codes[] =
	"AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN "
	"BWP BYN BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD "
	"FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD "
	"JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT "
	"MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG "
	"QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS "
	"TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VED VES VND VUV WST XAF XCD XCG XOF XPF "
	"YER ZAR ZMW ZWG";

// A word is in lower case, and a point may follow it. One with no stand-in is spelled letter by
// letter. A word that several countries use is not given the code of one of them.
// clang-format off
static const struct word {
	const uint32_t *chars;
	const char *stand_in;
} words[] = {
#define SPELLED(chars) {chars, NULL}
	SPELLED(U"kr"),   SPELLED(U"zł"),   SPELLED(U"kč"),    SPELLED(U"ft"),   SPELLED(U"lei"),
	SPELLED(U"lekë"), SPELLED(U"km"),   SPELLED(U"kn"),    SPELLED(U"din"),  SPELLED(U"tl"),
	SPELLED(U"fr"),   SPELLED(U"sfr"),  SPELLED(U"euro"),  SPELLED(U"eur"),  SPELLED(U"r"),
	SPELLED(U"rs"),   SPELLED(U"rp"),   SPELLED(U"rm"),    SPELLED(U"đ"),    SPELLED(U"s/"),
	SPELLED(U"b/"),   SPELLED(U"bs"),   SPELLED(U"gs"),    SPELLED(U"ksh"),  SPELLED(U"tsh"),
	SPELLED(U"ush"),  SPELLED(U"dh"),   SPELLED(U"da"),    SPELLED(U"dt"),   SPELLED(U"cfa"),
	SPELLED(U"fcfa"), SPELLED(U"nis"),  SPELLED(U"f cfa"), SPELLED(U"so'm"), SPELLED(U"soʻm"),
	SPELLED(U"rmb"),  SPELLED(U"руб"),  SPELLED(U"р"),     SPELLED(U"грн"),  SPELLED(U"лв"),
	SPELLED(U"ден"),  SPELLED(U"дин"),  SPELLED(U"сом"),   SPELLED(U"сум"),  SPELLED(U"тг"),
	SPELLED(U"dkr"),  SPELLED(U"ikr"),  SPELLED(U"nkr"),   SPELLED(U"cfpf"), SPELLED(U"fcfp"),
	SPELLED(U"cg"),   SPELLED(U"zig"),  SPELLED(U"naf"),   SPELLED(U"afl"),  SPELLED(U"bds$"),
	SPELLED(U"щ.д"),  SPELLED(U"dhs"),

	{U"元", "yuan"}, {U"圓", "yuan"}, {U"円", "JPY"}, {U"원", "KRW"}, {U"บาท", "THB"},
	{U"ብር", "ETB"}, {U"रु", "Rs"}, {U"रू", "Rs"}, {U"नेरू", "NPR"}, {U"රු", "Rs"}, {U"ரூ", "Rs"},
	{U"සිෆ්එ", "XOF"}, {U"ឡូទី", "LSL"},

	// One to a line, because an editor would mix up the order of several.
	{U"ש\"ח", "ILS"},
	{U"ש״ח", "ILS"},
	{U"שח", "ILS"},
	{U"ر.س", "SAR"},
	{U"د.إ", "AED"},
	{U"ج.م", "EGP"},
	{U"د.ك", "KWD"},
	{U"د.ب", "BHD"},
	{U"ر.ق", "QAR"},
	{U"ر.ع", "OMR"},
	{U"د.أ", "JOD"},
	{U"د.ا", "JOD"},
	{U"د.ع", "IQD"},
	{U"د.ت", "TND"},
	{U"د.ج", "DZD"},
	{U"د.م", "MAD"},
	{U"د.ل", "LYD"},
	{U"ل.ل", "LBP"},
	{U"ل.س", "SYP"},
	{U"ر.ي", "YER"},
	{U"ج.س", "SDG"},
	{U"أ.م", "MRU"},
	{U"ر.إ", "IRR"},
	{U"فرانک cfa", "XOF"},
	{U"ريال", "rial"},
	{U"ریال", "rial"},
	{U"درهم", "dirham"},
	{U"دينار", "dinar"},
	{U"جنيه", "pound"},
	{U"تومان", "toman"},
};
// clang-format on

static bool is_capital(uint32_t ch) {
	return ch >= 'A' && ch <= 'Z';
}

static size_t sign_length(const struct text *text, size_t at) {
	size_t country = 0;
	while (country < COUNTRY_LENGTH_MAX && is_capital(text_at(text, at + country))) {
		country++;
	}
	if (!unicode_is_currency(text_at(text, at + country))) {
		return 0;
	}
	bool country_follows = country == 0 && is_capital(text_at(text, at + 1)) &&
			       is_capital(text_at(text, at + 2)) &&
			       !unicode_is_letter(text_at(text, at + 3));
	return 1 + (country_follows ? COUNTRY_LENGTH_MAX : country);
}

static size_t code_length(const struct text *text, size_t at) {
	char code[CODE_LENGTH + 1] = "";
	for (size_t i = 0; i < CODE_LENGTH; i++) {
		if (!is_capital(text_at(text, at + i))) {
			return 0;
		}
		code[i] = (char)text->chars[at + i];
	}
	return strstr(iso_codes, code) ? CODE_LENGTH : 0;
}

// The longest word that begins at `at`, or NULL. `*length` takes in a point after it.
static const struct word *find_word(const struct text *text, size_t at, size_t *length) {
	uint32_t first = unicode_to_lower(text_at(text, at));
	const struct word *found = NULL;
	*length = 0;
	for (const struct word *word = words; word < words + COUNT_OF(words); word++) {
		size_t same = word->chars[0] == first;
		while (same > 0 && word->chars[same] &&
		       word->chars[same] == unicode_to_lower(text_at(text, at + same))) {
			same++;
		}
		if (same > *length && !word->chars[same]) {
			found = word;
			*length = same;
		}
	}
	*length += found && text_at(text, at + *length) == '.';
	return found;
}

static bool is_inside_word(const struct text *text, size_t at) {
	return unicode_is_spaced_letter(text_at(text, at - 1)) &&
	       unicode_is_spaced_letter(text_at(text, at));
}

size_t currency_length(const struct text *text, size_t at) {
	if (at >= text->length || is_inside_word(text, at)) {
		return 0;
	}
	size_t length = sign_length(text, at);
	length = length ? length : code_length(text, at);
	if (length == 0) {
		find_word(text, at, &length);
	}
	return is_inside_word(text, at + length) ? 0 : length;
}

const char *currency_stand_in(const struct text *text, size_t at, size_t *length) {
	const struct word *word = text->chars[at] > ASCII_END ? find_word(text, at, length) : NULL;
	return word && !unicode_is_letter(text_at(text, at + *length)) ? word->stand_in : NULL;
}
