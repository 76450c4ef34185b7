#include "support/c/fake_time.h"

#include <assert.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "loop/task.h"
#include "loop/timer.h"

#define TIMERS_MAX 64
// More firings than this at one instant are a busy loop.
#define SPIN_LIMIT 10000

static struct timer *timers[TIMERS_MAX];
static size_t timer_count;
static usec_t steady = 1000 * SECOND, wall_offset = 1700000000 * SECOND;
static uint64_t wakeups;
static usec_t task_duration;

usec_t clock_steady(void) {
	return steady;
}

usec_t clock_wall(void) {
	return steady + wall_offset;
}

void fake_time_set_wall(usec_t wall) {
	wall_offset = wall - steady;
}

uint64_t fake_time_wakeups(void) {
	return wakeups;
}

void timer_init(struct timer *timer, struct loop *loop MAYBE_UNUSED, void (*fire)(void *context),
		void *context) {
	assert(timer_count < TIMERS_MAX);
	*timer = (struct timer){.deadline = NEVER, .fire = fire, .context = context};
	timers[timer_count++] = timer;
}

void timer_finish(struct timer *timer) {
	for (size_t i = 0; i < timer_count; i++) {
		if (timers[i] == timer) {
			timers[i] = timers[--timer_count];
		}
	}
}

void timer_set(struct timer *timer, usec_t deadline) {
	timer->deadline = deadline;
}

bool fake_time_pass_until(bool (*condition)(void *context), void *context, usec_t limit) {
	usec_t end = steady + limit;
	for (unsigned at_once = 0; !condition || !condition(context); wakeups++) {
		struct timer *next = NULL;
		for (size_t i = 0; i < timer_count; i++) {
			next = !next || timers[i]->deadline < next->deadline ? timers[i] : next;
		}
		if (!next || next->deadline > end) {
			steady = end;
			return false;
		}
		at_once = next->deadline > steady ? 0 : at_once + 1;
		assert(at_once < SPIN_LIMIT);
		steady = MAX(steady, next->deadline);
		next->deadline = NEVER;
		next->fire(next->context);
	}
	return true;
}

void fake_time_pass(usec_t duration) {
	fake_time_pass_until(NULL, NULL, duration);
}

struct task {
	struct timer timer;
	void (*work)(void *context);
	void (*done)(void *context);
	void *context;
};

void fake_time_set_task_duration(usec_t duration) {
	task_duration = duration;
}

static void end_task(void *context) {
	struct task *task = context;
	timer_finish(&task->timer);
	task->work(task->context);
	if (task->done) {
		task->done(task->context);
	}
	free(task);
}

struct task *task_start(struct loop *loop, void (*work)(void *context), void (*done)(void *context),
			void *context) {
	struct task *task = alloc_zeroed(sizeof(*task));
	*task = (struct task){.work = work, .done = done, .context = context};
	timer_init(&task->timer, loop, end_task, task);
	timer_set(&task->timer, steady + task_duration);
	return task;
}

bool task_wait(struct task *task, usec_t limit) {
	usec_t left = MAX(task->timer.deadline - steady, 0);
	steady += MIN(left, limit);
	if (left <= limit) {
		end_task(task);
	}
	return left <= limit;
}

struct task_pool *task_pool_create(struct event_base *base MAYBE_UNUSED) {
	return NULL;
}

void task_pool_destroy(struct task_pool *pool MAYBE_UNUSED) {
}
