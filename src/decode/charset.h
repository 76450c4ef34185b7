// What a code looks like: national sets, pages and downloaded glyphs.
#pragma once

#include "decode/decoder.h"

// What writing `code` shows now. A control code is a space.
struct letter charset_letter(const struct decoder *decoder, uint8_t code);
// The same, as if no glyph were downloaded.
uint32_t charset_built_in(const struct decoder *decoder, uint8_t code);

// Reads pages from the C library now, so that decoding never has to.
void charset_load(struct page_list pages);
// NO_SUCH_PAGE if the list lacks it.
enum codepage charset_find_page(struct page_list pages, unsigned selector);
// The model's page at power-on.
enum codepage charset_first_page(const struct decoder *decoder);
// The part of decoder_follow that concerns the character set.
bool charset_follow(struct decoder *decoder, const struct operation *op);
