// The transport for USB devices that make no tty. Besides `usb:` ports, it serves a path that leads
// to a printer's node.
#pragma once

#include "port/transport.h"

// Whether the path leads to /dev/usb/lpN just now.
bool usb_is_printer(const char *path);
