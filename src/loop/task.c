#include "loop/task.h"

#include <event2/event.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/alloc.h"
#include "loop/thread.h"

#define IDLE_THREADS_MAX 4
#define EXIT_LIMIT SECOND

struct task {
	TAILQ_ENTRY(task) entry;
	struct task_pool *pool;
	void (*work)(void *context);
	void (*done)(void *context);
	void *context;
	bool has_ended;
};

struct task_pool {
	int ended_fd; // an eventfd that wakes the loop
	struct event *ended_event;
	size_t task_count; // of those whose `done` is still to come

	pthread_mutex_t lock; // guards all that follows, and each task's `has_ended`
	pthread_cond_t work_came, work_ended;
	TAILQ_HEAD(, task) waiting, ended;
	size_t thread_count;
	size_t idle_count; // threads that no waiting task counts on
	bool is_closing;
};

// Call with the lock held. It is let go during the work.
static void run_next(struct task_pool *pool) {
	struct task *task = TAILQ_FIRST(&pool->waiting);
	TAILQ_REMOVE(&pool->waiting, task, entry);
	pthread_mutex_unlock(&pool->lock);
	task->work(task->context);
	pthread_mutex_lock(&pool->lock);
	task->has_ended = true;
	TAILQ_INSERT_TAIL(&pool->ended, task, entry);
	pthread_cond_signal(&pool->work_ended);
	eventfd_write(pool->ended_fd, 1);
}

static void *run_thread(void *context) {
	struct task_pool *pool = context;
	pthread_mutex_lock(&pool->lock);
	while (!pool->is_closing) {
		if (TAILQ_EMPTY(&pool->waiting)) {
			pthread_cond_wait(&pool->work_came, &pool->lock);
			continue;
		}
		run_next(pool);
		if (pool->idle_count == IDLE_THREADS_MAX) {
			break;
		}
		pool->idle_count++;
	}
	pool->thread_count--;
	pthread_cond_signal(&pool->work_ended);
	pthread_mutex_unlock(&pool->lock);
	return NULL;
}

struct task *task_start(struct loop *loop, void (*work)(void *context), void (*done)(void *context),
			void *context) {
	struct task_pool *pool = loop->tasks;
	struct task *task = alloc_zeroed(sizeof(*task));
	*task = (struct task){.pool = pool, .work = work, .done = done, .context = context};
	pool->task_count++;

	pthread_mutex_lock(&pool->lock);
	TAILQ_INSERT_HEAD(&pool->waiting, task, entry);
	if (pool->idle_count > 0) {
		pool->idle_count--;
	} else if (thread_start(run_thread, pool)) {
		pool->thread_count++;
	} else {
		run_next(pool); // the system has no thread to spare, and late is better than never
	}
	pthread_mutex_unlock(&pool->lock);
	pthread_cond_signal(&pool->work_came);
	return task;
}

// Waits until the deadline for `task` to end, or for any task if it is NULL, and calls its `done`.
static bool report_end(struct task_pool *pool, struct task *task, usec_t deadline) {
	pthread_mutex_lock(&pool->lock);
	struct task *ended = NULL;
	do {
		ended = !task ? TAILQ_FIRST(&pool->ended) : task->has_ended ? task : NULL;
	} while (!ended && deadline > 0 && thread_wait(&pool->work_ended, &pool->lock, deadline));
	if (ended) {
		TAILQ_REMOVE(&pool->ended, ended, entry);
	}
	pthread_mutex_unlock(&pool->lock);
	if (!ended) {
		return false;
	}
	pool->task_count--;
	if (ended->done) {
		ended->done(ended->context);
	}
	free(ended);
	return true;
}

bool task_wait(struct task *task, usec_t limit) {
	return report_end(task->pool, task, limit == NEVER ? NEVER : clock_steady() + limit);
}

// It reports only as many as had ended, so that a chain of tasks cannot keep the loop to itself.
static void on_ended(evutil_socket_t fd, short what MAYBE_UNUSED, void *context) {
	eventfd_t count = 0;
	eventfd_read(fd, &count);
	while (count > 0 && report_end(context, NULL, 0)) {
		count--;
	}
}

struct task_pool *task_pool_create(struct event_base *base) {
	struct task_pool *pool = alloc_zeroed(sizeof(*pool));
	*pool = (struct task_pool){
		.ended_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC),
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.work_came = PTHREAD_COND_INITIALIZER,
		.work_ended = PTHREAD_COND_INITIALIZER,
		.waiting = TAILQ_HEAD_INITIALIZER(pool->waiting),
		.ended = TAILQ_HEAD_INITIALIZER(pool->ended),
	};
	pool->ended_event =
		alloc_check(pool->ended_fd < 0 ? NULL
					       : event_new(base, pool->ended_fd,
							   EV_READ | EV_PERSIST, on_ended, pool));
	event_add(pool->ended_event, NULL);
	return pool;
}

void task_pool_destroy(struct task_pool *pool) {
	usec_t deadline = clock_steady() + EXIT_LIMIT;
	while (pool->task_count > 0 && report_end(pool, NULL, deadline)) {
	}
	event_free(pool->ended_event);
	if (pool->task_count > 0) {
		return; // their threads still use the pool
	}
	pthread_mutex_lock(&pool->lock);
	pool->is_closing = true;
	pthread_cond_broadcast(&pool->work_came);
	while (pool->thread_count > 0) {
		thread_wait(&pool->work_ended, &pool->lock, NEVER);
	}
	pthread_mutex_unlock(&pool->lock);
	close(pool->ended_fd);
	free(pool);
}
