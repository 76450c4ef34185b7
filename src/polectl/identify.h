// `identify`: finds the line settings and the command set of an unknown unit, with the help of a
// person who reads its glass. The dialogue is on stdin and stderr, and the result on stdout.
#pragma once

#include "polectl/output.h"

enum polectl_exit polectl_identify(const char *port_name);
