AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -DSYSCONFDIR='"$(sysconfdir)"' $(DEPS_CFLAGS)
AM_CFLAGS = $(POLED_CFLAGS) -Wconversion $(SANITIZER_FLAGS)
AM_LDFLAGS = $(POLED_LDFLAGS)
LDADD = libpoled.a $(DEPS_LIBS) $(CMOCKA_LIBS)

bin_PROGRAMS =
check_PROGRAMS =
TESTS =
EXTRA_DIST = LICENSE
CLEANFILES =
BUILT_SOURCES =

# Everything but each program's main. The tests link it too.
noinst_LIBRARIES = libpoled.a
libpoled_a_SOURCES = \
	src/base/alloc.c src/base/alloc.h \
	src/base/buffer.c src/base/buffer.h \
	src/base/clock.c src/base/clock.h \
	src/base/error.c src/base/error.h \
	src/base/log.c src/base/log.h \
	src/base/macros.h

include am/sim.am
include am/text.am
EXTRA_DIST += tests/support/unit.h
AM_CPPFLAGS += -I$(srcdir)/tests
