#!/bin/sh
# Prints han_table.c: ICU's Chinese reading of each Han character, as a table. See han_readings.h.
set -eu

# U+3400 to U+9FFF.
awk 'BEGIN { for (ch = 13312; ch <= 40959; ch++) printf "\\u%04X\n", ch }' |
	"${UCONV:-uconv}" -f utf-8 -t utf-8 -x 'Hex-Any; Han-Latin; Latin-ASCII' |
	LC_ALL=C awk '
		BEGIN {
			print "#include \"text/han_readings.h\""
			print "const uint16_t han_readings[HAN_LAST - HAN_FIRST + 1] = {"
		}
		!/^[a-z]+$/ { print "0,"; next }
		!($0 in number) { number[$0] = ++count; syllables = syllables "\"" $0 "\",\n" }
		{ print number[$0] "," }
		END {
			print "};\nconst char han_syllables[][HAN_SYLLABLE_SIZE] = {\"\",\n" syllables "};"
			exit count == 0
		}'
