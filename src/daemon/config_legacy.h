// The keys of [listen NAME] that describe the unit that a legacy till believes it has. Their target
// is a struct listener_settings.
#pragma once

#include "base/error.h"

bool read_legacy_model(void *target, const char *value, struct error *error);
bool read_legacy_codepages(void *target, const char *value, struct error *error);
bool read_legacy_encoding(void *target, const char *value, struct error *error);
bool read_legacy_wrap(void *target, const char *value, struct error *error);
