#include "decode/set.h"

#include <strings.h>

static const struct decode_set *const sets[] = {
	&decode_cd5220, &decode_epson, &decode_aedex,	     &decode_pd3000,
	&decode_dsp800, &decode_utc,   &decode_utc_enhanced, &decode_iee,
	&decode_wincor, &decode_ncr,   &decode_led8,
};

const struct decode_set *decode_set_find(const char *name, struct error *error) {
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

const struct decode_model *decode_model_find(const struct decode_set *set, const char *name,
					     struct error *error) {
	if (!name) {
		return set->models;
	}
	for (const struct decode_model *model = set->models; model->name; model++) {
		if (strcasecmp(model->name, name) == 0) {
			return model;
		}
	}
	struct buffer known = {0};
	for (const struct decode_model *model = set->models; model->name; model++) {
		buffer_add_item(&known, model->name);
	}
	error_format(error, ERROR_BAD_REQUEST, "unknown %s model \"%.40s\": expected one of %s",
		     set->name, name, buffer_string(&known));
	buffer_finish(&known);
	return NULL;
}
