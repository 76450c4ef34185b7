// Shows a price. Build: cc -o show show.c. Usage: show [PORT]
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

int main(int argc, char **argv) {
	struct addrinfo *poled, hints = {.ai_socktype = SOCK_STREAM};
	if (getaddrinfo("127.0.0.1", argc > 1 ? argv[1] : "5220", &hints, &poled) != 0) {
		fputs("usage: show [PORT]\n", stderr);
		return 2;
	}
	int fd = socket(poled->ai_family, SOCK_STREAM, 0);
	if (fd < 0 || connect(fd, poled->ai_addr, poled->ai_addrlen) < 0) {
		perror("poled");
		return 1;
	}
	freeaddrinfo(poled);

	// Text that is not a constant must be escaped: use a JSON library for that.
	dprintf(fd,
		"{\"cmd\":\"show\",\"lines\":[{\"left\":\"Käse\",\"right\":\"%d.%02d\"},\"from "
		"C\"]}\n",
		4, 50);
	char reply[1024] = "";
	FILE *replies = fdopen(fd, "r");
	if (!replies || !fgets(reply, sizeof(reply), replies) || !strstr(reply, "\"ok\":true")) {
		fprintf(stderr, "poled: %s\n", reply);
		return 1;
	}
	return fclose(replies) != 0;
}
