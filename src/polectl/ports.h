// `ports`: the serial ports that sysfs knows. It opens no device: that alone would raise DTR, and
// might be the scale's or the card reader's.
#pragma once

#include "polectl/output.h"

// `root` stands before /dev and /sys.
enum polectl_exit polectl_ports(const char *root, bool json);
