#include "net/legacy_unit.h"

bool legacy_unit_same_pages(const struct legacy_unit *a, const struct legacy_unit *b) {
	bool same =
		a->encoding == b->encoding && a->page == b->page && a->page_count == b->page_count;
	for (size_t i = 0; same && i < a->page_count; i++) {
		same = a->pages[i].selector == b->pages[i].selector &&
		       a->pages[i].codepage == b->pages[i].codepage;
	}
	return same;
}

bool legacy_unit_equal(const struct legacy_unit *a, const struct legacy_unit *b) {
	return a->model == b->model && a->wraps_late == b->wraps_late &&
	       legacy_unit_same_pages(a, b);
}
