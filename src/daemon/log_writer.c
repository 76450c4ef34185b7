#include "daemon/log_writer.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "loop/thread.h"

#define QUEUE_MAX (64 << 10)
// A reader that takes nothing for so long has stopped.
#define STALL (500 * MILLISECOND)

static struct {
	enum { WRITER_NEW, WRITER_THREADED, WRITER_DIRECT } mode;
	pthread_mutex_t lock; // guards all that follows
	pthread_cond_t changed;
	struct buffer queue, batch; // the thread writes the batch
	usec_t stalls_at;	    // NEVER once all is written
	unsigned dropped;
} writer = {
	.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER, .stalls_at = NEVER};

static void write_all(const char *text, size_t length) {
	while (length > 0) {
		ssize_t written = write(STDERR_FILENO, text, length);
		if (written >= 0) {
			text += written;
			length -= (size_t)written;
		} else if (errno == EAGAIN) {
			poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
		} else if (errno != EINTR) {
			return;
		}
	}
}

static void *run_writer(void *context MAYBE_UNUSED) {
	pthread_mutex_lock(&writer.lock);
	for (;;) {
		while (writer.queue.length == 0) {
			writer.stalls_at = NEVER;
			pthread_cond_broadcast(&writer.changed);
			pthread_cond_wait(&writer.changed, &writer.lock);
		}
		writer.batch = writer.queue;
		writer.queue = (struct buffer){0};
		if (writer.dropped > 0) {
			buffer_add_format(&writer.batch,
					  "poled: warning: %u messages were lost while nobody read "
					  "this log\n",
					  writer.dropped);
			writer.dropped = 0;
		}
		writer.stalls_at = clock_steady() + STALL;
		pthread_mutex_unlock(&writer.lock);
		write_all((const char *)writer.batch.data, writer.batch.length);
		buffer_finish(&writer.batch);
		pthread_mutex_lock(&writer.lock);
	}
	return NULL;
}

// The last messages matter most, so they get some time even on a machine that is very busy.
static void flush(void) {
	pthread_mutex_lock(&writer.lock);
	while (writer.stalls_at != NEVER &&
	       thread_wait(&writer.changed, &writer.lock, writer.stalls_at + SECOND)) {
	}
	pthread_mutex_unlock(&writer.lock);
}

// A file has no reader to wait for, and a line that is written at once survives a crash.
static void choose_mode(void) {
	struct stat info;
	bool is_file = fstat(STDERR_FILENO, &info) == 0 && S_ISREG(info.st_mode);
	writer.mode = !is_file && thread_start(run_writer, NULL) ? WRITER_THREADED : WRITER_DIRECT;
	atexit(flush);
}

void log_writer_add(const char *line, size_t length) {
	if (writer.mode == WRITER_NEW) {
		choose_mode();
	}
	if (writer.mode == WRITER_DIRECT) {
		write_all(line, length);
		return;
	}
	pthread_mutex_lock(&writer.lock);
	if (writer.dropped > 0 || writer.queue.length + length > QUEUE_MAX) {
		writer.dropped++;
	} else {
		buffer_add(&writer.queue, line, length);
	}
	writer.stalls_at = MIN(writer.stalls_at, clock_steady() + STALL);
	pthread_cond_broadcast(&writer.changed);
	pthread_mutex_unlock(&writer.lock);
}

const char *log_writer_trouble(void) {
	pthread_mutex_lock(&writer.lock);
	bool is_stalled = clock_steady() >= writer.stalls_at;
	pthread_mutex_unlock(&writer.lock);
	return is_stalled ? "nobody reads poled's standard error, so log messages are held back "
			    "and may be lost"
			  : NULL;
}
