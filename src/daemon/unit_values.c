#include "daemon/unit_values.h"

#include <ctype.h>
#include <string.h>

#include "base/names.h"
#include "daemon/keys.h"

bool value_model(const char *value, const struct driver *driver, struct profile *profile,
		 struct error *error) {
	const struct model *model = model_find(driver, value);
	if (!model) {
		struct buffer names = {0};
		model_list(driver, &names);
		value_refuse(value, &names, error);
		return error_prefix(error, "with driver %s", driver->name) ||
		       as_key_conflict(error);
	}
	profile_init(profile, model);
	return true;
}

bool value_codepage(const char *value, const char *other, enum codepage *codepage,
		    struct error *error) {
	if (!codepage_find(value, codepage)) {
		struct buffer names = {0};
		buffer_add_string(&names, other ? other : "");
		for (enum codepage known = 0; known < CODEPAGE_COUNT; known++) {
			buffer_add_item(&names, codepage_name(known));
		}
		return value_refuse(value, &names, error);
	}
	return codepage_load(*codepage) || error_set(error, "this system's iconv lacks %s", value);
}

// Reads NAME, or SELECTOR:NAME with the number or the letter that the unit's manual gives the page.
static bool read_page(const struct profile *profile, char *word, struct page *page,
		      struct error *error) {
	char *colon = strchr(word, ':');
	if (!value_codepage(colon ? colon + 1 : word, NULL, &page->codepage, error)) {
		return false;
	}
	if (!colon) {
		return profile_usual_selector(profile, page->codepage, &page->selector) ||
		       key_conflict(error, "%s has no usual number in the %s set: write NUMBER:%s",
				    word, profile->driver->name, word);
	}
	*colon = '\0';
	unsigned selector = (unsigned)toupper((uint8_t)word[0]);
	bool valid = (isalpha((uint8_t)word[0]) && !word[1]) ||
		     value_number(word, 0, UINT8_MAX, &selector, error);
	page->selector = (uint8_t)selector;
	return valid;
}

bool value_codepages(const char *value, struct profile *profile, struct error *error) {
	struct names words = {0};
	struct page pages[PAGES_MAX];
	names_split(&words, value);
	bool valid = (words.count >= 1 && words.count <= PAGES_MAX) ||
		     error_set(error, "expected 1 to %d pages", PAGES_MAX);
	for (size_t i = 0; i < words.count && valid; i++) {
		valid = read_page(profile, words.items[i], &pages[i], error);
	}
	valid = valid &&
		(profile_set_pages(profile, pages, words.count, error) || as_key_conflict(error));
	names_finish(&words);
	return valid;
}
