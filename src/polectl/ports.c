#include "polectl/ports.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/names.h"
#include "text/unicode.h"

#define ATTRIBUTE_MAX 4096
// From a tty's device up to the USB device: through the port, and the interface.
#define USB_DEPTH_MAX 3

static bool list_folder(const char *root, const char *folder, struct names *names) {
	char *path = alloc_format("%s%s", root, folder);
	struct dirent **entries;
	int count = scandir(path, &entries, NULL, versionsort);
	for (int i = 0; i < count; i++) {
		if (entries[i]->d_name[0] != '.') {
			names_add(names, entries[i]->d_name);
		}
		free(entries[i]);
	}
	if (count >= 0) {
		free(entries);
	}
	free(path);
	return count >= 0;
}

// Its first line, or "" if there is none. It lasts until `scratch` changes.
static const char *attribute(const char *folder, const char *name, struct buffer *scratch) {
	char *path = alloc_format("%s/%s", folder, name);
	struct error missing;
	scratch->length = 0;
	file_read(path, ATTRIBUTE_MAX, scratch, &missing);
	scratch->length = strcspn(buffer_string(scratch), "\n");
	free(path);
	return buffer_string(scratch);
}

// The last part of where a link points, or "".
static const char *link_name(const char *folder, const char *name, char target[PATH_MAX]) {
	char *path = alloc_format("%s/%s", folder, name);
	ssize_t length = readlink(path, target, PATH_MAX - 1);
	target[MAX(length, 0)] = '\0';
	free(path);
	return basename(target);
}

static void add_usb(json_object *port, const char *device) {
	static const char *const members[][2] = {
		{"vendor_id", "idVendor"},
		{"product_id", "idProduct"},
		{"manufacturer", "manufacturer"},
		{"product", "product"},
		{"serial", "serial"},
	};
	struct buffer folder = {0}, scratch = {0};
	buffer_add_string(&folder, device);
	for (int up = 0;
	     up < USB_DEPTH_MAX && !attribute(buffer_string(&folder), "idVendor", &scratch)[0];
	     up++) {
		buffer_add_string(&folder, "/..");
	}
	for (size_t i = 0; i < COUNT_OF(members); i++) {
		const char *value = attribute(buffer_string(&folder), members[i][1], &scratch);
		if (value[0]) {
			json_set_string(port, members[i][0], value);
		}
	}
	buffer_finish(&folder);
	buffer_finish(&scratch);
}

static void add_links(json_object *links, const char *root, const char *folder, const char *tty) {
	struct names names = {0};
	list_folder(root, folder, &names);
	for (size_t i = 0; i < names.count; i++) {
		char target[PATH_MAX], *path = alloc_format("%s/%s", folder, names.items[i]);
		if (strcmp(link_name(root, path, target), tty) == 0) {
			json_append(links, json_string(path));
		}
		free(path);
	}
	names_finish(&names);
}

// Consoles and ptys have no device, and a UART that is not fitted has type 0.
static void add_port(json_object *ports, const char *root, const char *tty) {
	char *folder = alloc_format("%s/sys/class/tty/%s", root, tty);
	char *device = alloc_format("%s/device", folder), *node = alloc_format("/dev/%s", tty);
	struct buffer scratch = {0};
	if (access(device, F_OK) == 0 && strcmp(attribute(folder, "type", &scratch), "0") != 0) {
		char target[PATH_MAX];
		json_object *port = json_append_object(ports);
		json_set_string(port, "device", node);
		json_set_string(port, "driver", link_name(device, "driver", target));
		add_usb(port, device);
		json_object *links = json_set_array(port, "links");
		add_links(links, root, "/dev/serial/by-id", tty);
		add_links(links, root, "/dev/serial/by-path", tty);
		add_links(links, root, "/dev/poled", tty);
	}
	buffer_finish(&scratch);
	free(folder);
	free(device);
	free(node);
}

// A USB device names itself, so its words are cleaned like anyone's.
static void add_member(struct buffer *out, const char *lead, json_object *value) {
	const char *text = value ? json_object_get_string(value) : "";
	if (text[0]) {
		buffer_add_string(out, lead);
		unicode_add_printable(out, text, strlen(text));
	}
}

static void describe_port(json_object *port, struct buffer *out) {
	static const char *const members[][2] = {
		{"", "device"},		 {"  ", "driver"},	{"  USB ", "vendor_id"},
		{":", "product_id"},	 {" ", "manufacturer"}, {" ", "product"},
		{", serial ", "serial"},
	};
	for (size_t i = 0; i < COUNT_OF(members); i++) {
		add_member(out, members[i][0], json_get(port, members[i][1]));
	}
	json_object *links = json_get(port, "links");
	for (size_t i = 0; i < json_length(links); i++) {
		add_member(out, "\n  ", json_object_array_get_idx(links, i));
	}
	buffer_add_string(out, "\n");
}

static enum polectl_exit describe_ports(json_object *ports) {
	struct buffer text = {0};
	for (size_t i = 0; i < json_length(ports); i++) {
		describe_port(json_object_array_get_idx(ports, i), &text);
	}
	if (text.length == 0) {
		buffer_add_string(&text, "no serial ports; see dmesg after plugging one in\n");
	}
	return polectl_write(&text);
}

enum polectl_exit polectl_ports(const char *root, bool json) {
	struct names ttys = {0};
	if (!list_folder(root, "/sys/class/tty", &ttys)) {
		struct error error;
		error_format(&error, ERROR_UNSUPPORTED, "cannot read %s/sys/class/tty: %s", root,
			     strerror(errno));
		return polectl_fail(POLECTL_REFUSED, &error);
	}
	json_object *reply = json_object_new_object();
	json_set_bool(reply, "ok", true);
	json_object *ports = json_set_array(reply, "ports");
	for (size_t i = 0; i < ttys.count; i++) {
		add_port(ports, root, ttys.items[i]);
	}
	enum polectl_exit status =
		json ? polectl_print_message(NULL, true, "ports", reply) : describe_ports(ports);
	json_object_put(reply);
	names_finish(&ttys);
	return status;
}
