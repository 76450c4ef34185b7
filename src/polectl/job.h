// `print` and `raw`: the bytes come from a file, and the job is followed to its end.
#pragma once

#include "polectl/link.h"
#include "polectl/output.h"

// Whether polectl takes this command's data from a file.
bool polectl_job_takes_file(const char *command);
// Replaces the file's name in the request by its bytes.
bool polectl_job_load(json_object *request, struct error *error);
// Sends the request, and shows on stderr how far the job is and what holds it up.
enum polectl_exit polectl_job_follow(struct link *link, json_object *request, bool json);
