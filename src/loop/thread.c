#include "loop/thread.h"

#include <signal.h>
#include <time.h>

// The default of 8 MiB would soon use up the address space of a 32-bit machine.
#define STACK_SIZE (512 << 10)

bool thread_start(void *(*run)(void *context), void *context) {
	pthread_attr_t attributes;
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	// Signals are for the loop. The thread inherits this mask.
	sigset_t all, before;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	pthread_t thread;
	bool started = pthread_create(&thread, &attributes, run, context) == 0;
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);
	return started;
}

bool thread_wait(pthread_cond_t *condition, pthread_mutex_t *lock, usec_t deadline) {
	if (deadline == NEVER) {
		return pthread_cond_wait(condition, lock) == 0;
	}
	struct timespec until = {(time_t)(deadline / SECOND), (long)(deadline % SECOND * 1000)};
	return pthread_cond_clockwait(condition, lock, CLOCK_MONOTONIC, &until) == 0;
}
