// The opening handshake of a WebSocket, after which the client leaves evhttp.
#pragma once

#include "net/connection.h"
#include "protocols/http/exchange.h"

// Takes `fd`, and returns the connection that serves it from then on.
typedef struct connection *upgrade_server(struct exchange *exchange, int fd);

// Ends the request: it refuses one that is no proper handshake, and hands any other to `serve`.
void upgrade_to_websocket(struct exchange *exchange, upgrade_server *serve);
