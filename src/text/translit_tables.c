#include "text/translit_tables.h"

// clang-format off
const struct spelling near_spellings[] = {
	// Latin
	{U'ő', U"ö"}, {U'ű', U"ü"}, {U'ș', U"ş"}, {U'ş', U"ș"}, {U'ț', U"ţ"}, {U'ţ', U"ț"},
	{U'Đ', U"Ð"}, {U'Ð', U"Đ"}, {U'ẞ', U"ß"},

	// Cyrillic, in Russian letters
	{U'ґ', U"г"},  {U'є', U"е"},  {U'ђ', U"дж"}, {U'ѕ', U"дз"}, {U'љ', U"ль"}, {U'њ', U"нь"},
	{U'ћ', U"ч"},  {U'џ', U"дж"}, {U'ә', U"а"},  {U'ғ', U"г"},  {U'қ', U"к"},  {U'ң', U"н"},
	{U'ө', U"о"},  {U'ұ', U"у"},  {U'ү', U"у"},  {U'һ', U"х"},
	{U'ҳ', U"х"},  {U'ҷ', U"ч"},
	// These look the same as Latin letters, so the word still reads as Cyrillic.
	{U'і', U"i"},  {U'ј', U"j"},

	// Arabic forms that CP864 lacks: alef with hamza below, the Persian kaf and yeh, and the last
	// forms of yeh with hamza
	{0xFE87, U"\uFE8D"}, {0xFE88, U"\uFE8E"}, {0xFEF9, U"\uFEFB"}, {0xFEFA, U"\uFEFC"},
	{0xFB8E, U"\uFED9"}, {0xFB8F, U"\uFEDA"}, {0xFB90, U"\uFEDB"}, {0xFB91, U"\uFEDC"},
	{0xFBFC, U"\uFEEF"}, {0xFBFD, U"\uFEF0"}, {0xFBFE, U"\uFEF3"}, {0xFBFF, U"\uFEF4"},
	{0xFE89, U"\uFEEF"}, {0xFE8A, U"\uFEF0"},

	// Greek
	{U'μ', U"µ"}, {U'µ', U"μ"}, {U'ς', U"σ"},

	// Symbols
	{U'•', U"∙"},   {0x2219, U"·"}, {U'·', U"∙"},   {U'⋅', U"·"},   {U'₤', U"£"},
	{U'￡', U"£"},  {U'￠', U"¢"},  {U'￥', U"¥"},  {U'￦', U"₩"},  {U'℃', U"°C"},
	{U'℉', U"°F"},  {U'˚', U"°"},   {U'✕', U"×"},   {U'円', U"¥"},

	// Kana and brackets that have no half-width form of their own
	{U'ヮ', U"ﾜ"},  {U'ヰ', U"ｲ"},  {U'ヱ', U"ｴ"},  {U'ヵ', U"ｶ"},  {U'ヶ', U"ｹ"},
	{U'『', U"｢"},  {U'』', U"｣"},  {0x309B, U"ﾞ"}, {0x309C, U"ﾟ"},
	{0},
};

const struct spelling ascii_spellings[] = {
	// Latin
	{U'ß', U"ss"}, {U'ẞ', U"SS"}, {U'æ', U"ae"}, {U'Æ', U"AE"}, {U'œ', U"oe"}, {U'Œ', U"OE"},
	{U'ø', U"o"},  {U'ð', U"d"},  {U'đ', U"d"},  {U'þ', U"th"}, {U'ħ', U"h"},  {U'ı', U"i"},
	{U'ĸ', U"q"},  {U'ł', U"l"},  {U'ŀ', U"l"},  {U'ŉ', U"'n"}, {U'ŋ', U"ng"}, {U'ŧ', U"t"},
	{U'ƒ', U"f"},  {U'ə', U"e"},  {U'ǝ', U"e"},  {U'ɛ', U"e"},  {U'ɔ', U"o"},  {U'ɓ', U"b"},
	{U'ɗ', U"d"},  {U'ƙ', U"k"},  {U'ƴ', U"y"},  {U'ǥ', U"g"},  {U'ʒ', U"z"},  {U'ʻ', U"'"},

	// Cyrillic
	{U'а', U"a"},    {U'б', U"b"},    {U'в', U"v"},    {U'г', U"g"},    {U'д', U"d"},
	{U'е', U"e"},    {U'ё', U"yo"},   {U'ж', U"zh"},   {U'з', U"z"},    {U'и', U"i"},
	{U'й', U"y"},    {U'к', U"k"},    {U'л', U"l"},    {U'м', U"m"},    {U'н', U"n"},
	{U'о', U"o"},    {U'п', U"p"},    {U'р', U"r"},    {U'с', U"s"},    {U'т', U"t"},
	{U'у', U"u"},    {U'ф', U"f"},    {U'х', U"kh"},   {U'ц', U"ts"},   {U'ч', U"ch"},
	{U'ш', U"sh"},   {U'щ', U"shch"}, {U'ъ', U"'"},    {U'ы', U"y"},    {U'ь', U"'"},
	{U'э', U"e"},    {U'ю', U"yu"},   {U'я', U"ya"},   {U'ґ', U"g"},    {U'є', U"ye"},
	{U'і', U"i"},    {U'ї', U"i"},    {U'ў', U"u"},    {U'ђ', U"dj"},   {U'ѓ', U"gj"},
	{U'ѕ', U"dz"},   {U'ј', U"j"},    {U'љ', U"lj"},   {U'њ', U"nj"},   {U'ћ', U"c"},
	{U'ќ', U"kj"},   {U'џ', U"dz"},   {U'ә', U"a"},    {U'ғ', U"gh"},   {U'қ', U"q"},
	{U'ң', U"ng"},   {U'ө', U"o"},    {U'ұ', U"u"},    {U'ү', U"u"},    {U'һ', U"h"},
	{U'ҳ', U"h"},    {U'ҷ', U"j"},

	// Greek
	{U'α', U"a"},  {U'β', U"v"},  {U'γ', U"g"},  {U'δ', U"d"},  {U'ε', U"e"},  {U'ζ', U"z"},
	{U'η', U"i"},  {U'θ', U"th"}, {U'ι', U"i"},  {U'κ', U"k"},  {U'λ', U"l"},  {U'μ', U"m"},
	{U'ν', U"n"},  {U'ξ', U"x"},  {U'ο', U"o"},  {U'π', U"p"},  {U'ρ', U"r"},  {U'σ', U"s"},
	{U'ς', U"s"},  {U'τ', U"t"},  {U'υ', U"u"},  {U'φ', U"f"},  {U'χ', U"ch"}, {U'ψ', U"ps"},
	{U'ω', U"o"},

	// Katakana, each by itself: a small kana does not change its neighbour
	{U'ア', U"a"},   {U'イ', U"i"},   {U'ウ', U"u"},   {U'エ', U"e"},   {U'オ', U"o"},
	{U'ァ', U"a"},   {U'ィ', U"i"},   {U'ゥ', U"u"},   {U'ェ', U"e"},   {U'ォ', U"o"},
	{U'カ', U"ka"},  {U'キ', U"ki"},  {U'ク', U"ku"},  {U'ケ', U"ke"},  {U'コ', U"ko"},
	{U'ガ', U"ga"},  {U'ギ', U"gi"},  {U'グ', U"gu"},  {U'ゲ', U"ge"},  {U'ゴ', U"go"},
	{U'サ', U"sa"},  {U'シ', U"shi"}, {U'ス', U"su"},  {U'セ', U"se"},  {U'ソ', U"so"},
	{U'ザ', U"za"},  {U'ジ', U"ji"},  {U'ズ', U"zu"},  {U'ゼ', U"ze"},  {U'ゾ', U"zo"},
	{U'タ', U"ta"},  {U'チ', U"chi"}, {U'ツ', U"tsu"}, {U'テ', U"te"},  {U'ト', U"to"},
	{U'ダ', U"da"},  {U'ヂ', U"ji"},  {U'ヅ', U"zu"},  {U'デ', U"de"},  {U'ド', U"do"},
	{U'ナ', U"na"},  {U'ニ', U"ni"},  {U'ヌ', U"nu"},  {U'ネ', U"ne"},  {U'ノ', U"no"},
	{U'ハ', U"ha"},  {U'ヒ', U"hi"},  {U'フ', U"fu"},  {U'ヘ', U"he"},  {U'ホ', U"ho"},
	{U'バ', U"ba"},  {U'ビ', U"bi"},  {U'ブ', U"bu"},  {U'ベ', U"be"},  {U'ボ', U"bo"},
	{U'パ', U"pa"},  {U'ピ', U"pi"},  {U'プ', U"pu"},  {U'ペ', U"pe"},  {U'ポ', U"po"},
	{U'マ', U"ma"},  {U'ミ', U"mi"},  {U'ム', U"mu"},  {U'メ', U"me"},  {U'モ', U"mo"},
	{U'ヤ', U"ya"},  {U'ユ', U"yu"},  {U'ヨ', U"yo"},  {U'ャ', U"ya"},  {U'ュ', U"yu"},
	{U'ョ', U"yo"},  {U'ラ', U"ra"},  {U'リ', U"ri"},  {U'ル', U"ru"},  {U'レ', U"re"},
	{U'ロ', U"ro"},  {U'ワ', U"wa"},  {U'ヰ', U"i"},   {U'ヱ', U"e"},   {U'ヲ', U"wo"},
	{U'ン', U"n"},   {U'ヴ', U"vu"},  {U'ヮ', U"wa"},  {U'ヵ', U"ka"},  {U'ヶ', U"ke"},
	{U'ッ', U"'"},   {U'ー', U"-"},   {U'ﾞ', U"\""},   {U'ﾟ', U"*"},

	// Japanese punctuation
	{U'。', U"."},  {U'、', U","},  {U'・', U"*"},  {U'「', U"\""}, {U'」', U"\""},
	{U'『', U"\""}, {U'』', U"\""}, {U'【', U"["},  {U'】', U"]"},

	// Currencies. ¥ is both the yen and the yuan.
	{U'€', U"EUR"},   {U'£', U"GBP"},   {U'¥', U"Y"},     {U'¢', U"c"},     {U'₹', U"INR"},
	{U'₽', U"RUB"},   {U'₺', U"TRY"},   {U'₴', U"UAH"},   {U'₩', U"KRW"},   {U'₪', U"ILS"},
	{U'₫', U"VND"},   {U'₱', U"PHP"},   {U'₦', U"NGN"},   {U'฿', U"THB"},   {U'₸', U"KZT"},
	{U'₾', U"GEL"},   {U'₼', U"AZN"},   {U'֏', U"AMD"},   {U'₮', U"MNT"},   {U'₭', U"LAK"},
	{U'₲', U"PYG"},   {U'₵', U"GHS"},   {U'₡', U"CRC"},   {U'៛', U"KHR"},   {U'৳', U"BDT"},
	{0x060B, U"AFN"}, {U'₿', U"BTC"},   {U'円', U"JPY"},  {U'₤', U"L"},     {U'₧', U"Pts"},
	{U'₣', U"F"},     {0x20C0, U"KGS"}, {0xFDFC, U"rial"},

	// The Arabic decimal point, thousands separator, per cent sign and comma
	{0x066B, U"."}, {0x066C, U","}, {0x066A, U"%"}, {0x060C, U","},
	// The Arabic semicolon, question mark and stretching stroke; Hebrew's geresh and gershayim; the
	// full stops of Urdu, Armenian and Hindi
	{0x061B, U";"}, {0x061F, U"?"}, {0x0640, U"-"}, {0x05F3, U"'"}, {0x05F4, U"\""},
	{0x06D4, U"."}, {0x0589, U"."}, {0x0964, U"."},
	// The letters of Urdu that ICU leaves as they are
	{0x0679, U"t"}, {0x0688, U"d"}, {0x0691, U"r"}, {0x06BA, U"n"}, {0x06BE, U"h"},
	{0x06C1, U"h"}, {0x06D2, U"e"},

	// Mathematics. A raised dot as "." would turn 2·5 into a decimal.
	{U'×', U"x"},     {U'✕', U"x"},     {U'÷', U"/"},     {U'±', U"+/-"},   {0x2212, U"-"},
	{0x2044, U"/"},   {0x2215, U"/"},   {U'·', U"*"},     {0x2219, U"*"},   {U'⋅', U"*"},
	{U'≠', U"!="},    {U'≤', U"<="},    {U'≥', U">="},    {U'≈', U"~"},     {U'∞', U"inf"},
	{U'‰', U" o/oo"}, {U'°', U"deg"},   {U'µ', U"u"},

	// In Japan a triangle before an amount is its minus.
	{U'▲', U"-"}, {U'△', U"-"},

	// Punctuation and symbols
	{U'«', U"<<"},   {U'»', U">>"},   {U'‹', U"<"},    {U'›', U">"},    {U'¡', U"!"},
	{U'¿', U"?"},    {U'´', U"'"},    {U'¦', U"|"},    {U'§', U"S"},    {U'¶', U"P"},
	{U'•', U"*"},    {U'†', U"+"},    {U'©', U"(C)"},  {U'®', U"(R)"},  {U'™', U"(TM)"},
	{U'←', U"<-"},   {U'→', U"->"},   {U'↔', U"<->"},  {U'⇒', U"=>"},   {U'↑', U"^"},
	{U'↓', U"v"},    {U'▶', U">"},    {U'►', U">"},    {U'◀', U"<"},    {U'◄', U"<"},
	{U'★', U"*"},    {U'☆', U"*"},    {U'●', U"*"},    {U'■', U"#"},    {U'█', U"#"},
	{U'─', U"-"},    {U'═', U"="},    {U'│', U"|"},    {U'║', U"|"},    {U'✓', U"v"},
	{U'✔', U"v"},    {U'✗', U"x"},    {U'♥', U"*"},    {U'❤', U"*"},    {U'☺', U":)"},
	{0},
};
// clang-format on
