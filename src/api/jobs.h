// What the commands that queue a job share.
#pragma once

#include "api/request.h"

// Queues the job with the request's `timeout`, and holds the reply back until the job ends. The job
// is destroyed if the display is absent or refuses it. `complete` may be NULL.
bool request_submit(struct request *request, struct job *job, job_completer *complete);
