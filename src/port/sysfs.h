// Reads what the kernel says about devices, without opening any.
#pragma once

#include <limits.h>

#include "base/buffer.h"
#include "base/names.h"

// Adds the entries of the folder whose path is `start` and then `rest`, in natural order. False
// and errno if it cannot be read.
bool sysfs_list(const char *start, const char *rest, struct names *names);
// Replaces `content` by the whole file, or by nothing if there is none.
void sysfs_read(const char *folder, const char *name, struct buffer *content);
// The file's first line, trimmed at its end, or "". It lasts until `scratch` changes.
const char *sysfs_attribute(const char *folder, const char *name, struct buffer *scratch);
// The last part of where a link points, or "".
const char *sysfs_link_name(const char *folder, const char *name, char target[PATH_MAX]);
