// How a Wincor BA63 or BA66 takes its bytes over USB, from the BA66 USB manual. It does no I/O.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What hidraw takes: the report number 0, and then a report of 32 bytes.
enum { WINCOR_REPORT_SIZE = 33 };

// Whether this HID report descriptor is the display's. The unit's other interface updates its
// firmware, and must never be written to.
bool wincor_is_display(const uint8_t *descriptor, size_t length);
// Puts as many of the bytes as fit into a data report, and returns how many those are.
size_t wincor_fill_report(uint8_t report[WINCOR_REPORT_SIZE], const uint8_t *bytes, size_t length);
