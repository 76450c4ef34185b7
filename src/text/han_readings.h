// The Chinese reading of each Han character. ICU takes over 100 ms and 1.5 MiB to load its own
// list, which would hold up every display, so han_readings.sh asks ICU for this table at build
// time.
#pragma once

#include <stdint.h>

#define HAN_FIRST 0x3400
#define HAN_LAST 0x9FFF
#define HAN_SYLLABLE_SIZE sizeof("zhuang")

// Indexes into han_syllables, whose first entry is empty and stands for no reading.
extern const uint16_t han_readings[HAN_LAST - HAN_FIRST + 1];
extern const char han_syllables[][HAN_SYLLABLE_SIZE];
