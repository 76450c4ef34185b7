// Recognises a web browser by its first bytes. A page on any site can make the browser send a
// request to this machine, with a body of the page's choice, and that must not reach a display.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool looks_like_http(const uint8_t *bytes, size_t length);
bool looks_like_tls(const uint8_t *bytes, size_t length);
