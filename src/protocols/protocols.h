// The protocols that a listener can speak.
#pragma once

#include "net/protocol.h"

extern const struct protocol protocol_json, protocol_http, protocol_printer, protocol_legacy;

// Ignores letter case. Legacy input goes by a driver's name, and is not found here.
const struct protocol *protocol_find(const char *name);
void protocol_list(struct buffer *out);
