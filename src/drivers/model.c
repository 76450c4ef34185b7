#include "drivers/model.h"

#include <strings.h>

const struct model *model_at(size_t index) {
	for (size_t i = 0; drivers[i]; i++) {
		for (const struct model *model = drivers[i]->models; model->name; model++) {
			if (index-- == 0) {
				return model;
			}
		}
	}
	return NULL;
}

const struct model *model_find(const struct driver *driver, const char *name) {
	for (const struct model *model = driver->models; model->name; model++) {
		if (strcasecmp(model->name, name) == 0) {
			return model;
		}
	}
	return NULL;
}

void model_list(const struct driver *driver, struct buffer *out) {
	for (const struct model *model = driver->models; model->name; model++) {
		buffer_add_item(out, model->name);
	}
}
