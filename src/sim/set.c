#include "sim/set.h"

#include <strings.h>

static const struct sim_set *const sets[] = {
	&sim_cd5220, &sim_epson, &sim_aedex,	    &sim_pd3000,
	&sim_dsp800, &sim_utc,	 &sim_utc_enhanced, &sim_iee,
};

const struct sim_set *sim_set_find(const char *name, struct error *error) {
	for (size_t i = 0; i < COUNT_OF(sets); i++) {
		if (strcasecmp(sets[i]->name, name) == 0) {
			return sets[i];
		}
	}
	struct buffer known = {0};
	for (size_t i = 0; i < COUNT_OF(sets); i++) {
		buffer_add_item(&known, sets[i]->name);
	}
	error_format(error, ERROR_BAD_REQUEST, "unknown command set \"%.40s\": expected one of %s",
		     name, buffer_string(&known));
	buffer_finish(&known);
	return NULL;
}

const struct sim_model *sim_model_find(const struct sim_set *set, const char *name,
				       struct error *error) {
	if (!name) {
		return set->models;
	}
	for (const struct sim_model *model = set->models; model->name; model++) {
		if (strcasecmp(model->name, name) == 0) {
			return model;
		}
	}
	struct buffer known = {0};
	for (const struct sim_model *model = set->models; model->name; model++) {
		buffer_add_item(&known, model->name);
	}
	error_format(error, ERROR_BAD_REQUEST, "unknown %s model \"%.40s\": expected one of %s",
		     set->name, name, buffer_string(&known));
	buffer_finish(&known);
	return NULL;
}
