// A JSON Schema (draft 7) of every request, made from the command table. It needs no daemon.
#pragma once

#include "base/buffer.h"

// Adds the schema as indented JSON text.
void schema_add_text(struct buffer *out);
