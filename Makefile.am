AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -DSYSCONFDIR='"$(sysconfdir)"' $(DEPS_CFLAGS)
AM_CFLAGS = $(POLED_CFLAGS) -Wconversion $(SANITIZER_FLAGS)
AM_LDFLAGS = $(POLED_LDFLAGS)
LDADD = libpoled.a $(DEPS_LIBS) $(CMOCKA_LIBS)

bin_PROGRAMS =
sbin_PROGRAMS = poled
check_PROGRAMS =
TESTS =
EXTRA_DIST = LICENSE README.md .clang-format .clang-tidy .flake8 docs scripts tests \
	man/poled.8.in man/poled.conf.5.in
CLEANFILES = $(man_MANS)
BUILT_SOURCES =
dist_man1_MANS = man/polesim.1
man_MANS = man/poled.8 man/poled.conf.5
dist_man7_MANS = man/poled-protocol.7
ARFLAGS = cr

# Everything but each program's main. The tests link it too.
noinst_LIBRARIES = libpoled.a
libpoled_a_SOURCES = \
	src/base/alloc.c src/base/alloc.h \
	src/base/base64.c src/base/base64.h \
	src/base/buffer.c src/base/buffer.h \
	src/base/clock.c src/base/clock.h \
	src/base/error.c src/base/error.h \
	src/base/file.c src/base/file.h \
	src/base/log.c src/base/log.h \
	src/base/macros.h \
	src/base/names.c src/base/names.h \
	src/base/warnings.c src/base/warnings.h \
	src/text/palette.c src/text/palette.h \
	src/text/typeset.c src/text/typeset.h \
	src/screen/abilities.h \
	src/screen/frame.c src/screen/frame.h \
	src/screen/line.c src/screen/line.h \
	src/screen/local_time.c src/screen/local_time.h \
	src/screen/render.c src/screen/render.h \
	src/screen/scene.c src/screen/scene.h \
	src/screen/terminal.c src/screen/terminal.h \
	src/drivers/aedex.c \
	src/drivers/cd5220.c \
	src/drivers/driver.c src/drivers/driver.h \
	src/drivers/dsp800.c \
	src/drivers/epson.c \
	src/drivers/escpos.c src/drivers/escpos.h \
	src/drivers/glyph_format.c src/drivers/glyph_format.h \
	src/drivers/iee.c \
	src/drivers/look.h \
	src/drivers/model.c src/drivers/model.h \
	src/drivers/native.c src/drivers/native.h \
	src/drivers/passthrough.c src/drivers/passthrough.h \
	src/drivers/pd3000.c \
	src/drivers/planner.c src/drivers/planner.h \
	src/drivers/profile.c src/drivers/profile.h \
	src/drivers/pte105.c \
	src/drivers/routes.c src/drivers/routes.h \
	src/drivers/sets.h \
	src/drivers/shadow.c src/drivers/shadow.h \
	src/drivers/slots.c src/drivers/slots.h \
	src/drivers/sweep.c src/drivers/sweep.h \
	src/drivers/utc.c \
	src/port/device.c \
	src/port/endpoint.c src/port/endpoint.h \
	src/port/flow.c \
	src/port/link_watch.c src/port/link_watch.h \
	src/port/loop.c src/port/loop.h \
	src/port/port.c src/port/port.h \
	src/port/port_private.h \
	src/port/pty.c src/port/pty.h \
	src/port/serial.c src/port/serial.h \
	src/port/simulated.c \
	src/port/timer.c src/port/timer.h \
	src/port/transport.c src/port/transport.h \
	src/display/display.c src/display/display.h \
	src/display/display_private.h \
	src/display/job.c src/display/job.h \
	src/display/life.c \
	src/display/pump.c \
	src/display/queue.c \
	src/display/settings.c src/display/settings.h \
	src/display/waiters.c \
	src/api/commands.c src/api/commands.h \
	src/api/device_commands.c \
	src/api/device_outcomes.c src/api/device_outcomes.h \
	src/api/fields.c src/api/fields.h \
	src/api/handlers.h \
	src/api/hub.c src/api/hub.h \
	src/api/job_commands.c \
	src/api/jobs.h \
	src/api/json.c src/api/json.h \
	src/api/line_json.c src/api/line_json.h \
	src/api/policy.c src/api/policy.h \
	src/api/reports.c src/api/reports.h \
	src/api/request.c src/api/request.h \
	src/api/screen_commands.c \
	src/api/session.c src/api/session.h \
	src/api/session_commands.c \
	src/api/terminal_commands.c \
	src/api/watch.c src/api/watch.h \
	src/listen/address.c src/listen/address.h \
	src/listen/connection.c src/listen/connection.h \
	src/listen/legacy.c \
	src/listen/lines.c \
	src/listen/listener.c src/listen/listener.h \
	src/listen/mirror.c src/listen/mirror.h \
	src/listen/picture.c src/listen/picture.h \
	src/listen/printer.c \
	src/listen/prose.c src/listen/prose.h \
	src/listen/protocol.c src/listen/protocol.h \
	src/listen/settings.c src/listen/settings.h \
	src/listen/socket.c src/listen/socket.h \
	src/listen/spool.c src/listen/spool.h \
	src/listen/trace.c src/listen/trace.h \
	src/listen/words.c src/listen/words.h \
	src/daemon/config.c src/daemon/config.h \
	src/daemon/config_display.c \
	src/daemon/config_listen.c \
	src/daemon/daemon.c src/daemon/daemon.h \
	src/daemon/keys.c src/daemon/keys.h \
	src/daemon/log_sinks.c src/daemon/log_sinks.h \
	src/daemon/options.c src/daemon/options.h \
	src/daemon/sections.c src/daemon/sections.h \
	src/daemon/service.c src/daemon/service.h \
	src/daemon/state.c src/daemon/state.h \
	src/daemon/state_file.c src/daemon/state_file.h \
	src/daemon/supervisor.c src/daemon/supervisor.h \
	src/daemon/text_file.c src/daemon/text_file.h

poled_SOURCES = src/tools/poled.c

fill_in = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(SED) -e 's|@sysconfdir[@]|$(sysconfdir)|g' \
	-e 's|@sbindir[@]|$(sbindir)|g' -e 's|@PACKAGE_VERSION[@]|$(PACKAGE_VERSION)|g' \
	$(srcdir)/$@.in >$@

man/poled.8: man/poled.8.in Makefile
	$(fill_in)
man/poled.conf.5: man/poled.conf.5.in Makefile
	$(fill_in)

dist-hook:
	find $(distdir) -name __pycache__ -prune -exec rm -r {} +

if HAVE_CMOCKA
check_LIBRARIES = libsupport.a
libsupport_a_SOURCES = \
	tests/support/compare.c tests/support/compare.h \
	tests/support/dice.c tests/support/dice.h \
	tests/support/fake_time.c tests/support/fake_time.h \
	tests/support/lane.c tests/support/lane.h \
	tests/support/random_scene.c tests/support/random_scene.h
core_tests = \
	tests/unit/test_device \
	tests/unit/test_drivers \
	tests/unit/test_faults \
	tests/unit/test_planner \
	tests/unit/test_reload \
	tests/unit/test_screen \
	tests/unit/test_waiting
tests_unit_test_device_LDADD = libsupport.a $(LDADD)
tests_unit_test_drivers_LDADD = libsupport.a $(LDADD)
tests_unit_test_screen_LDADD = libsupport.a $(LDADD)
tests_unit_test_faults_LDADD = libsupport.a $(LDADD)
tests_unit_test_planner_LDADD = libsupport.a $(LDADD)
tests_unit_test_reload_LDADD = libsupport.a $(LDADD)
tests_unit_test_waiting_LDADD = libsupport.a $(LDADD)
check_PROGRAMS += $(core_tests)
TESTS += $(core_tests)
endif

include am/sim.am
include am/text.am
include am/net.am
include am/http.am
include am/service.am
include am/tests.am
include am/bench.am
EXTRA_DIST += tests/support/unit.h
AM_CPPFLAGS += -I$(srcdir)/tests
