// A system on which the C library's iconv modules are not installed.
#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/log.h"
#include "support/c/unit.h"
#include "text/codepage.h"

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
iconv_t iconv_open(const char *to MAYBE_UNUSED, const char *from MAYBE_UNUSED) {
	errno = EINVAL;
	return (iconv_t)-1; // NOLINT(performance-no-int-to-ptr)
}

static int warnings;

static void count_warning(enum log_level level, const char *display MAYBE_UNUSED,
			  const char *message) {
	assert_int_equal(level, LOG_LEVEL_WARNING);
	assert_non_null(strstr(message, "iconv module for SHIFT_JIS"));
	warnings++;
}

TEST(a_missing_module_is_logged_once_by_its_name) {
	log_set_sink(count_warning);
	assert_false(codepage_load(CODEPAGE_KATAKANA));
	assert_int_equal(codepage_encode(CODEPAGE_KATAKANA, U'ｱ'), 0);
	assert_int_equal(codepage_encode(CODEPAGE_KATAKANA, 'A'), 'A');
	assert_true(codepage_load(CODEPAGE_ASCII));
	assert_int_equal(warnings, 1);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_missing_module_is_logged_once_by_its_name),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
