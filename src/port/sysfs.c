#include "port/sysfs.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"

#define ATTRIBUTE_MAX 4096

bool sysfs_list(const char *start, const char *rest, struct names *names) {
	char *path = alloc_format("%s%s", start, rest);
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

void sysfs_read(const char *folder, const char *name, struct buffer *content) {
	char *path = alloc_format("%s/%s", folder, name);
	struct error missing;
	content->length = 0;
	file_read(path, ATTRIBUTE_MAX, content, &missing);
	free(path);
}

const char *sysfs_attribute(const char *folder, const char *name, struct buffer *scratch) {
	sysfs_read(folder, name, scratch);
	scratch->length = strcspn(buffer_string(scratch), "\n");
	while (scratch->length > 0 && scratch->data[scratch->length - 1] == ' ') {
		scratch->length--;
	}
	return buffer_string(scratch);
}

const char *sysfs_link_name(const char *folder, const char *name, char target[PATH_MAX]) {
	char *path = alloc_format("%s/%s", folder, name);
	ssize_t length = readlink(path, target, PATH_MAX - 1);
	target[MAX(length, 0)] = '\0';
	free(path);
	return basename(target);
}
