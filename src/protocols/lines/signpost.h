// Answers a browser that was pointed at a `json` listener.
#pragma once

#include "net/connection.h"

// Sends an HTTP response that says where the live page is, or how to get one.
void signpost_send(struct connection *connection);
