#include "text/currency.h"

#include <string.h>

#define CODE_LENGTH 3
// The letters that may say whose dollar or pound it is: R$, HK$.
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

// In lower case. A point may follow each.
// clang-format off
static const uint32_t *const words[] = {
	U"kr", U"zł", U"kč", U"ft", U"lei", U"lekë", U"km", U"kn", U"din", U"tl", U"fr", U"sfr",
	U"euro", U"eur", U"r", U"rs", U"rp", U"rm", U"đ", U"s/", U"b/", U"bs", U"gs", U"ksh", U"tsh",
	U"ush", U"dh", U"da", U"dt", U"cfa", U"fcfa", U"f cfa", U"so'm", U"soʻm", U"nis", U"rmb",
	U"руб", U"р", U"грн", U"лв", U"ден", U"дин", U"сом", U"сум", U"тг",
	U"元", U"円", U"圓", U"원", U"บาท", U"ብር", U"रु", U"रू", U"नेरू", U"රු",
	U"ש\"ח", U"ש״ח", U"שח",
	U"ر.س", U"د.إ", U"ج.م", U"د.ك", U"د.ب", U"ر.ق", U"ر.ع", U"د.أ", U"د.ا", U"د.ع", U"د.ت",
	U"د.ج", U"د.م", U"د.ل", U"ل.ل", U"ل.س", U"ر.ي", U"ج.س",
	U"ريال", U"ریال", U"درهم", U"دينار", U"جنيه", U"تومان",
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
	return unicode_is_currency(text_at(text, at + country)) ? country + 1 : 0;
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

static size_t word_length(const struct text *text, size_t at) {
	uint32_t first = unicode_to_lower(text_at(text, at));
	size_t longest = 0;
	for (size_t i = 0; i < COUNT_OF(words); i++) {
		size_t length = words[i][0] == first;
		while (length > 0 && words[i][length] &&
		       words[i][length] == unicode_to_lower(text_at(text, at + length))) {
			length++;
		}
		if (!words[i][length]) {
			longest = MAX(longest, length);
		}
	}
	return longest > 0 && text_at(text, at + longest) == '.' ? longest + 1 : longest;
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
	length = length ? length : word_length(text, at);
	return is_inside_word(text, at + length) ? 0 : length;
}
