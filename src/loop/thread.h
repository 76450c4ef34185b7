// What the helper threads of tasks and of the log have in common.
#pragma once

#include <pthread.h>
#include <stdbool.h>

#include "base/clock.h"

// The thread is detached, has a small stack, and gets no signals. False if the system refuses.
bool thread_start(void *(*run)(void *context), void *context);
// pthread_cond_wait, but returns false once the deadline has passed. It may be NEVER.
bool thread_wait(pthread_cond_t *condition, pthread_mutex_t *lock, usec_t deadline);
