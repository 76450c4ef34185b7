// What the commands that queue a job share.
#pragma once

#include "api/request.h"

// Makes a job of `data`, whose bytes it takes, with the request's `timeout`. NULL if the display is
// absent or its queue is full. The caller submits it.
struct job *request_make_job(struct request *request, struct display *display, enum job_kind kind,
			     struct buffer *data);
