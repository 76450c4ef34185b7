// Tasks on real threads. A read from an empty pipe stands for a call that hangs.
#include <event2/event.h>
#include <pthread.h>
#include <unistd.h>

#include "base/macros.h"
#include "loop/task.h"
#include "support/c/unit.h"

struct call {
	int pipe[2];
	char result;
	pthread_t worked_on, ended_on;
	bool is_done;
};

static void work(void *context) {
	struct call *call = context;
	call->worked_on = pthread_self();
	if (read(call->pipe[0], &call->result, 1) != 1) {
		call->result = 0;
	}
}

static void done(void *context) {
	struct call *call = context;
	call->ended_on = pthread_self();
	call->is_done = true;
	close(call->pipe[0]);
	close(call->pipe[1]);
}

static struct task *start(struct loop *loop, struct call *call) {
	*call = (struct call){0};
	assert_int_equal(pipe(call->pipe), 0);
	return task_start(loop, work, done, call);
}

static void let_end(struct call *call) {
	assert_int_equal(write(call->pipe[1], "x", 1), 1);
}

static void run_until_done(struct loop *loop, struct call *call) {
	while (!call->is_done) {
		event_base_loop(loop->base, EVLOOP_ONCE);
	}
}

TEST(a_task_does_not_wait_for_those_that_hang) {
	struct loop loop;
	struct call calls[20];
	loop_init(&loop);
	for (int round = 0; round < 3; round++) {
		for (size_t i = 0; i < COUNT_OF(calls); i++) {
			start(&loop, &calls[i]);
		}
		for (size_t i = COUNT_OF(calls); i-- > 0;) {
			assert_false(calls[i].is_done);
			let_end(&calls[i]);
			run_until_done(&loop, &calls[i]);
			assert_int_equal(calls[i].result, 'x');
			assert_false(pthread_equal(calls[i].worked_on, pthread_self()));
			assert_true(pthread_equal(calls[i].ended_on, pthread_self()));
		}
	}
	loop_finish(&loop);
}

TEST(waiting_ends_with_the_task_or_the_limit) {
	struct loop loop;
	struct call call, other;
	loop_init(&loop);
	struct task *task = start(&loop, &call);
	start(&loop, &other);
	let_end(&other);
	assert_false(task_wait(task, MILLISECOND));
	let_end(&call);
	assert_true(task_wait(task, NEVER));
	assert_true(call.is_done);
	assert_false(other.is_done);
	run_until_done(&loop, &other);
	loop_finish(&loop);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_task_does_not_wait_for_those_that_hang),
		cmocka_unit_test(waiting_ends_with_the_task_or_the_limit),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
