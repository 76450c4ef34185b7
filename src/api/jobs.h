// What the commands that queue a job share.
#pragma once

#include "api/request.h"

// Makes a job with the request's `timeout`, and moves the bytes of `data` into it. The caller
// submits the job. Returns NULL if the display is absent or its queue is full.
struct job *request_make_job(struct request *request, struct display *display, enum job_kind kind,
			     struct buffer *data);
