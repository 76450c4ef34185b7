// TCP_USER_TIMEOUT would be simpler, but it also ends a live peer that merely does not read, and it
// counts from the last write instead of from the peer's last sign of life.
#include "net/liveness.h"

#include <linux/sockios.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdint.h>
#include <sys/ioctl.h>

#include "base/macros.h"

#define PROBE_AFTER_S 15
#define PROBE_EVERY_S 5
#define PROBE_COUNT 4
#define DEAD_AFTER_MS ((PROBE_AFTER_S + PROBE_COUNT * PROBE_EVERY_S) * 1000)
// How long an acknowledgement may be under way.
#define ROUND_TRIP_MAX_MS 1000

void liveness_enable_probes(int fd) {
	setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &(int){PROBE_AFTER_S}, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPINTVL, &(int){PROBE_EVERY_S}, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPCNT, &(int){PROBE_COUNT}, sizeof(int));
}

static size_t unacknowledged_bytes(int fd) {
	int count = 0;
	ioctl(fd, SIOCOUTQ, &count);
	return (size_t)count;
}

enum liveness liveness_check(int fd) {
	struct tcp_info info = {0};
	if (unacknowledged_bytes(fd) == 0 ||
	    getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof(info)}) < 0) {
		return LIVENESS_SETTLED;
	}
	// Silence proves nothing unless the peer was asked something during it.
	uint32_t silence = MIN(info.tcpi_last_ack_recv, info.tcpi_last_data_recv);
	bool ignores_data = info.tcpi_unacked > 0 && info.tcpi_last_data_sent < silence &&
			    info.tcpi_last_data_sent > ROUND_TRIP_MAX_MS;
	bool ignores_probes = info.tcpi_probes > 1;
	return silence >= DEAD_AFTER_MS && (ignores_data || ignores_probes) ? LIVENESS_DEAD
									    : LIVENESS_OWING;
}

size_t liveness_window_left(int fd) {
	// In this order, an acknowledgement between the two calls can only make the result smaller.
	size_t used = unacknowledged_bytes(fd);
	// Linux before 5.4 does not report the window, and leaves this value alone.
	struct tcp_info info = {.tcpi_snd_wnd = UINT32_MAX};
	getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof(info)});
	return info.tcpi_snd_wnd - MIN(used, info.tcpi_snd_wnd);
}

bool liveness_has_closed(int fd) {
	return poll(&(struct pollfd){.fd = fd, .events = POLLRDHUP}, 1, 0) > 0;
}
