#include "protocols/http/till.h"

json_object *till_show(json_object *lines) {
	json_object *request = json_request("show", NULL);
	json_set_string(request, "display", "*");
	json_set(request, "lines", lines);
	return request;
}
