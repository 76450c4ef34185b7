// Runs a call that may block on a helper thread, and reports its end on the loop. Every running
// task has a thread of its own, so none waits for another. Tests link their own task.c, which has
// no threads and runs on simulated time.
#pragma once

#include <stdbool.h>

#include "loop/loop.h"

struct task;

// Calls `work` on a helper thread, and then `done` on the loop, never inside this call. `work` must
// not log, nor touch anything that the loop may use meanwhile. A task cannot be cancelled: an owner
// that may go away first gives it a context on the heap, for `done` to free. `done` may be NULL.
// The result is valid until `done` is called.
struct task *task_start(struct loop *loop, void (*work)(void *context), void (*done)(void *context),
			void *context);
// Blocks the loop until the work has ended, and calls `done`. If that takes longer than `limit`,
// which may be NEVER, it returns false and the task goes on.
bool task_wait(struct task *task, usec_t limit);

// The loop's threads. Only loop.c calls these.
struct task_pool *task_pool_create(struct event_base *base);
// Gives the tasks that still run a second to end. The rest are left to end with the process.
void task_pool_destroy(struct task_pool *pool);
