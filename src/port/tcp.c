#include "port/tcp.h"

#include <linux/sockios.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#define KEEPALIVE_IDLE_SECONDS 5
#define KEEPALIVE_INTERVAL_SECONDS 2
#define PROBES_MAX 4
#define SILENCE_MAX_MS 13000
#define BACKOFF_MAX_MS 4000

#ifndef TCP_RTO_MAX_MS
#define TCP_RTO_MAX_MS 44 // since Linux 6.15; older kernels refuse it
#endif

static void set_option(int fd, int level, int name, int value) {
	setsockopt(fd, level, name, &value, sizeof(value));
}

void tcp_tune(int fd) {
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_SECONDS);
	set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_SECONDS);
	set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, PROBES_MAX);
	// Without this, a receipt may resume as late as two minutes after the paper is back.
	set_option(fd, IPPROTO_TCP, TCP_RTO_MAX_MS, BACKOFF_MAX_MS);
}

size_t tcp_unacknowledged(int fd) {
	int count = 0;
	return ioctl(fd, SIOCOUTQ, &count) == 0 && count > 0 ? (size_t)count : 0;
}

// TCP_USER_TIMEOUT would be simpler, but it also ends a connection whose window stays shut, as it
// does while a printer is out of paper. The kernel probes such a peer ever more rarely, so there
// only unanswered probes count, and not time.
bool tcp_peer_is_dead(int fd) {
	struct tcp_info info = {0};
	getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof(info)});
	bool owes_answer =
		(info.tcpi_unacked > 0 && info.tcpi_snd_wnd > 0) || info.tcpi_probes >= PROBES_MAX;
	return owes_answer && info.tcpi_last_ack_recv >= SILENCE_MAX_MS;
}

void tcp_reset_on_close(int fd, bool resets) {
	setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = resets},
		   sizeof(struct linger));
}

void tcp_close(int fd) {
	tcp_reset_on_close(fd, tcp_unacknowledged(fd) > 0);
	close(fd);
}
