AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir)/tests -DSYSCONFDIR='"$(sysconfdir)"' \
	-DRUNSTATEDIR='"$(runstatedir)"' $(DEPS_CFLAGS)
AM_CFLAGS = $(POLED_CFLAGS) -Wconversion $(SANITIZER_FLAGS)
AM_LDFLAGS = $(POLED_LDFLAGS)
ARFLAGS = cr
LDADD = libpoled.a $(DEPS_LIBS) $(CMOCKA_LIBS)

EXTRA_DIST = LICENSE README.md .clang-format .clang-tidy .flake8
CLEANFILES =

# These folders go in whole. EXTRA_DIST would also take what was built under the same names.
dist-hook:
	tar -C $(srcdir) -c --exclude='*.[oa]' --exclude='*.log' --exclude='*.trs' --exclude=.deps \
		--exclude=.dirstamp --exclude=__pycache__ docs scripts src/clients tests | \
		tar -C $(distdir) -x --skip-old-files --no-same-owner
	chmod -R u+w $(distdir)
	cd $(distdir) && rm -f $(check_PROGRAMS) $(EXTRA_PROGRAMS)

## The programs

sbin_PROGRAMS = poled
bin_PROGRAMS = polectl polesim

poled_SOURCES = src/daemon/main.c
polectl_SOURCES = \
	src/polectl/command.c src/polectl/command.h \
	src/polectl/direct_port.c src/polectl/direct_port.h \
	src/polectl/identify.c src/polectl/identify.h \
	src/polectl/job.c src/polectl/job.h \
	src/polectl/link.c src/polectl/link.h \
	src/polectl/local.c src/polectl/local.h \
	src/polectl/main.c \
	src/polectl/options.c src/polectl/options.h \
	src/polectl/output.c src/polectl/output.h \
	src/polectl/ports.c src/polectl/ports.h \
	src/polectl/watch.c src/polectl/watch.h
polesim_SOURCES = \
	src/polesim/decode.c src/polesim/decode.h \
	src/polesim/glass_draw.c src/polesim/glass_draw.h \
	src/polesim/glass_json.c src/polesim/glass_json.h \
	src/polesim/live.c src/polesim/live.h \
	src/polesim/main.c \
	src/polesim/options.c src/polesim/options.h \
	src/polesim/output.c src/polesim/output.h

# Everything but each program's own part. The tests link it too.
noinst_LIBRARIES = libpoled.a
libpoled_a_SOURCES = \
	src/base/alloc.c src/base/alloc.h \
	src/base/base64.c src/base/base64.h \
	src/base/buffer.c src/base/buffer.h \
	src/base/clock.c src/base/clock.h \
	src/base/error.c src/base/error.h \
	src/base/file.c src/base/file.h \
	src/base/hash.c src/base/hash.h \
	src/base/log.c src/base/log.h \
	src/base/macros.h \
	src/base/names.c src/base/names.h \
	src/base/permission.c src/base/permission.h \
	src/base/warnings.c src/base/warnings.h \
	src/text/amount.c src/text/amount.h \
	src/text/bidi.c src/text/bidi.h \
	src/text/cells.c src/text/cells.h \
	src/text/codepage.c src/text/codepage.h \
	src/text/currency.c src/text/currency.h \
	src/text/font.c src/text/font.h \
	src/text/font_arabic.c \
	src/text/font_art.h \
	src/text/font_ascii.c \
	src/text/font_cyrillic.c \
	src/text/font_greek.c \
	src/text/font_hebrew.c \
	src/text/font_katakana.c \
	src/text/font_latin.c \
	src/text/font_symbols.c \
	src/text/han_readings.h \
	src/text/icu.c src/text/icu.h \
	src/text/joining.c src/text/joining.h \
	src/text/number.c src/text/number.h \
	src/text/palette.c src/text/palette.h \
	src/text/romanise.c src/text/romanise.h \
	src/text/translit.c src/text/translit.h \
	src/text/translit_tables.c src/text/translit_tables.h \
	src/text/typeset.c src/text/typeset.h \
	src/text/unicode.c src/text/unicode.h \
	src/screen/abilities.h \
	src/screen/fit.c src/screen/fit.h \
	src/screen/frame.c src/screen/frame.h \
	src/screen/line.c src/screen/line.h \
	src/screen/local_time.c src/screen/local_time.h \
	src/screen/numeric.c src/screen/numeric.h \
	src/screen/render.c src/screen/render.h \
	src/screen/scene.c src/screen/scene.h \
	src/screen/terminal.c src/screen/terminal.h \
	src/screen/wording.c src/screen/wording.h \
	src/escpos/commands.c src/escpos/commands.h \
	src/escpos/cut.c src/escpos/cut.h \
	src/escpos/scanner.c src/escpos/scanner.h \
	src/escpos/splitter.c src/escpos/splitter.h \
	src/drivers/aedex.c \
	src/drivers/cd5220.c \
	src/drivers/driver.c src/drivers/driver.h \
	src/drivers/dsp800.c \
	src/drivers/epson.c \
	src/drivers/glyph_format.c src/drivers/glyph_format.h \
	src/drivers/iee.c \
	src/drivers/led8.c \
	src/drivers/model.c src/drivers/model.h \
	src/drivers/ncr.c \
	src/drivers/passthrough.c src/drivers/passthrough.h \
	src/drivers/pd3000.c \
	src/drivers/probe.c src/drivers/probe.h \
	src/drivers/profile.c src/drivers/profile.h \
	src/drivers/pte105.c \
	src/drivers/sets.h \
	src/drivers/utc.c \
	src/drivers/wincor.c \
	src/planner/look.h \
	src/planner/native.c src/planner/native.h \
	src/planner/planner.c src/planner/planner.h \
	src/planner/routes.c src/planner/routes.h \
	src/planner/shadow.c src/planner/shadow.h \
	src/planner/slots.c src/planner/slots.h \
	src/planner/sweep.c src/planner/sweep.h \
	src/decode/aedex.c \
	src/decode/cd5220.c \
	src/decode/charset.c src/decode/charset.h \
	src/decode/decoder.c src/decode/decoder.h \
	src/decode/dsp800.c \
	src/decode/epson.c \
	src/decode/glyphs.c src/decode/glyphs.h \
	src/decode/iee.c \
	src/decode/led8.c \
	src/decode/linear.c \
	src/decode/ncr.c \
	src/decode/operation.h \
	src/decode/packing.c src/decode/packing.h \
	src/decode/pages.h \
	src/decode/pd3000.c \
	src/decode/pte105.c \
	src/decode/readers.c src/decode/readers.h \
	src/decode/set.c src/decode/set.h \
	src/decode/settings.c \
	src/decode/shared.c \
	src/decode/utc.c \
	src/decode/utc_enhanced.c \
	src/decode/wincor.c \
	src/sim/receiver.c src/sim/receiver.h \
	src/sim/rules.c src/sim/rules.h \
	src/sim/sim.c src/sim/sim.h \
	src/loop/loop.c src/loop/loop.h \
	src/loop/task.c src/loop/task.h \
	src/loop/thread.c src/loop/thread.h \
	src/loop/timer.c src/loop/timer.h \
	src/port/backlog.c src/port/backlog.h \
	src/port/device.c \
	src/port/dial.c src/port/dial.h \
	src/port/endpoint.c src/port/endpoint.h \
	src/port/flow.c src/port/flow.h \
	src/port/link_watch.c src/port/link_watch.h \
	src/port/lookup.c src/port/lookup.h \
	src/port/node.c src/port/node.h \
	src/port/port.c src/port/port.h \
	src/port/pty.c src/port/pty.h \
	src/port/remote.c \
	src/port/rfc2217.c src/port/rfc2217.h \
	src/port/serial.c src/port/serial.h \
	src/port/settings.c src/port/settings.h \
	src/port/simulated.c src/port/simulated.h \
	src/port/sysfs.c src/port/sysfs.h \
	src/port/tcp.c src/port/tcp.h \
	src/port/transport.c src/port/transport.h \
	src/port/usb.c src/port/usb.h \
	src/port/usb_bulk.c src/port/usb_bulk.h \
	src/port/usb_id.c src/port/usb_id.h \
	src/port/usb_scan.c src/port/usb_scan.h \
	src/port/wincor_hid.c src/port/wincor_hid.h \
	src/display/display.c src/display/display.h \
	src/display/job.c src/display/job.h \
	src/display/padding.c src/display/padding.h \
	src/display/pump.c src/display/pump.h \
	src/display/queue.c src/display/queue.h \
	src/display/settings.c src/display/settings.h \
	src/display/view.c src/display/view.h \
	src/display/waiters.c src/display/waiters.h \
	src/api/claim.c src/api/claim.h \
	src/api/commands.c src/api/commands.h \
	src/api/counters.c src/api/counters.h \
	src/api/device_commands.c \
	src/api/device_outcomes.c src/api/device_outcomes.h \
	src/api/dispatch.c src/api/dispatch.h \
	src/api/fields.c src/api/fields.h \
	src/api/handlers.h \
	src/api/help.c src/api/help.h \
	src/api/hub.c src/api/hub.h \
	src/api/job_commands.c \
	src/api/jobs.h \
	src/api/json.c src/api/json.h \
	src/api/json_syntax.c src/api/json_syntax.h \
	src/api/line_json.c src/api/line_json.h \
	src/api/policy.c src/api/policy.h \
	src/api/reply.c src/api/reply.h \
	src/api/reports.c src/api/reports.h \
	src/api/request.c src/api/request.h \
	src/api/schema.c src/api/schema.h \
	src/api/session.c src/api/session.h \
	src/api/session_commands.c \
	src/api/terminal_update.c src/api/terminal_update.h \
	src/api/update.c src/api/update.h \
	src/api/update_json.c src/api/update_json.h \
	src/api/watch.c src/api/watch.h \
	src/net/address.c src/net/address.h \
	src/net/batch.c src/net/batch.h \
	src/net/connection.c src/net/connection.h \
	src/net/legacy_unit.c src/net/legacy_unit.h \
	src/net/listener.c src/net/listener.h \
	src/net/liveness.c src/net/liveness.h \
	src/net/overlap.c src/net/overlap.h \
	src/net/protocol.h \
	src/net/pty_store.c src/net/pty_store.h \
	src/net/room.c src/net/room.h \
	src/net/settings.c src/net/settings.h \
	src/net/sniff.c src/net/sniff.h \
	src/net/socket.c src/net/socket.h \
	src/net/websocket.c src/net/websocket.h \
	src/console/console.c src/console/console.h \
	src/console/prose.c src/console/prose.h \
	src/console/telnet.c src/console/telnet.h \
	src/console/trace.c src/console/trace.h \
	src/console/vocabulary.c src/console/vocabulary.h \
	src/console/words.c src/console/words.h \
	src/protocols/feed.c src/protocols/feed.h \
	src/protocols/http/api.c \
	src/protocols/http/bridge.c src/protocols/http/bridge.h \
	src/protocols/http/client.c src/protocols/http/client.h \
	src/protocols/http/dolibarr.c src/protocols/http/dolibarr.h \
	src/protocols/http/events.c \
	src/protocols/http/exchange.c src/protocols/http/exchange.h \
	src/protocols/http/guard.c src/protocols/http/guard.h \
	src/protocols/http/metrics.c \
	src/protocols/http/odoo.c \
	src/protocols/http/odoo_layout.c src/protocols/http/odoo_layout.h \
	src/protocols/http/page.c \
	src/protocols/http/page_files.h \
	src/protocols/http/query.c src/protocols/http/query.h \
	src/protocols/http/queue.c src/protocols/http/queue.h \
	src/protocols/http/routes.c src/protocols/http/routes.h \
	src/protocols/http/server.c \
	src/protocols/http/upgrade.c src/protocols/http/upgrade.h \
	src/protocols/legacy/encoding.c src/protocols/legacy/encoding.h \
	src/protocols/legacy/foreign.c src/protocols/legacy/foreign.h \
	src/protocols/legacy/legacy.c \
	src/protocols/legacy/mirror.c src/protocols/legacy/mirror.h \
	src/protocols/legacy/overflow.c src/protocols/legacy/overflow.h \
	src/protocols/legacy/picture.c src/protocols/legacy/picture.h \
	src/protocols/legacy/screen.c src/protocols/legacy/screen.h \
	src/protocols/legacy/terminal.c src/protocols/legacy/terminal.h \
	src/protocols/lines/indented.c src/protocols/lines/indented.h \
	src/protocols/lines/lines.c src/protocols/lines/lines.h \
	src/protocols/lines/reader.c src/protocols/lines/reader.h \
	src/protocols/lines/signpost.c src/protocols/lines/signpost.h \
	src/protocols/lines/writer.c src/protocols/lines/writer.h \
	src/protocols/printer.c \
	src/protocols/protocols.c src/protocols/protocols.h \
	src/daemon/config.c src/daemon/config.h \
	src/daemon/config_display.c \
	src/daemon/config_legacy.c src/daemon/config_legacy.h \
	src/daemon/config_listen.c \
	src/daemon/daemon.c src/daemon/daemon.h \
	src/daemon/findings.c src/daemon/findings.h \
	src/daemon/keys.c src/daemon/keys.h \
	src/daemon/log_sinks.c src/daemon/log_sinks.h \
	src/daemon/log_writer.c src/daemon/log_writer.h \
	src/daemon/options.c src/daemon/options.h \
	src/daemon/paths.c src/daemon/paths.h \
	src/daemon/sections.c src/daemon/sections.h \
	src/daemon/service.c src/daemon/service.h \
	src/daemon/state.h \
	src/daemon/state_disk.c src/daemon/state_disk.h \
	src/daemon/state_file.c src/daemon/state_file.h \
	src/daemon/state_journal.c src/daemon/state_journal.h \
	src/daemon/state_recovery.c src/daemon/state_recovery.h \
	src/daemon/state_restore.c \
	src/daemon/state_save.c \
	src/daemon/supervisor.c src/daemon/supervisor.h \
	src/daemon/text_file.c src/daemon/text_file.h \
	src/daemon/unit_values.c src/daemon/unit_values.h \
	src/glass/cells.c src/glass/cells.h \
	src/glass/controller.c src/glass/controller.h \
	src/glass/drawing.c src/glass/drawing.h \
	src/glass/glass.c src/glass/glass.h

# These hold what configure was told: the paths, or the version.
configured_objects = src/daemon/paths.o src/daemon/main.o src/polectl/main.o src/polesim/main.o \
	src/api/reports.o src/api/session_commands.o src/protocols/http/metrics.o
$(configured_objects): config.status

page_files = \
	src/protocols/http/controls.js \
	src/protocols/http/glass.js \
	src/protocols/http/page.css \
	src/protocols/http/page.html \
	src/protocols/http/page.js
EXTRA_DIST += $(page_files)

# Each file becomes a string that is named after it.
nodist_libpoled_a_SOURCES = src/protocols/http/page_files.c
CLEANFILES += src/protocols/http/page_files.c
src/protocols/http/page_files.c: $(page_files)
	$(AM_V_GEN)$(MKDIR_P) src/protocols/http && { \
		echo '#include "protocols/http/page_files.h"'; \
		for file in $(page_files); do \
			echo "const unsigned char $$(basename $$file | tr . _)[] = {"; \
			od -An -v -tu1 $(srcdir)/$$file | $(SED) 's/[0-9][0-9]*/&,/g'; \
			echo '0};'; \
		done; \
	} >$@.new && mv $@.new $@

EXTRA_DIST += src/text/han_readings.sh
nodist_libpoled_a_SOURCES += src/text/han_table.c
CLEANFILES += src/text/han_table.c
src/text/han_table.c: src/text/han_readings.sh
	$(AM_V_GEN)$(MKDIR_P) src/text && \
		UCONV='$(UCONV)' $(SHELL) $(srcdir)/src/text/han_readings.sh >$@.new && mv $@.new $@

## What is installed beside them

dist_man_MANS = man/polectl.1 man/polesim.1
man_MANS = man/poled.8 man/poled.conf.5
if HAVE_LOWDOWN
man_MANS += man/poled-protocol.7
endif
dist_doc_DATA = \
	docs/architecture.md \
	docs/devices.md \
	docs/http.md \
	docs/legacy-input.md \
	docs/performance.md \
	docs/printing.md \
	docs/protocol.md \
	docs/service.md \
	docs/text.md \
	docs/troubleshooting.md
examplesdir = $(docdir)/examples
dist_examples_DATA = \
	docs/examples/show.c \
	systemd/70-poled.rules
examples_DATA = examples/poled.conf
udevrulesdir = $(prefix)/lib/udev/rules.d
dist_udevrules_DATA = systemd/69-poled-usb.rules
dist_systemdsystemunit_DATA = systemd/poled.socket
systemdsystemunit_DATA = systemd/poled.service

EXTRA_DIST += conf/poled.conf
EXTRA_DIST += conf/polectl.bash man/poled.8.in man/poled.conf.5.in systemd/poled.service.in \
	systemd/poled.sysusers
EXTRA_DIST += man/from-markdown
CLEANFILES += $(man_MANS) $(systemdsystemunit_DATA) $(examples_DATA)

fill_in = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(SED) -e 's|@sysconfdir[@]|$(sysconfdir)|g' \
	-e 's|@sbindir[@]|$(sbindir)|g' -e 's|@PACKAGE_VERSION[@]|$(PACKAGE_VERSION)|g' \
	-e 's|@runstatedir[@]|$(runstatedir)|g' $(srcdir)/$@.in >$@

man/poled.8: man/poled.8.in Makefile
	$(fill_in)
man/poled.conf.5: man/poled.conf.5.in Makefile
	$(fill_in)
man/poled-protocol.7: docs/protocol.md man/from-markdown
	$(AM_V_GEN)$(MKDIR_P) $(@D) && LOWDOWN='$(LOWDOWN)' \
		$(srcdir)/man/from-markdown $(srcdir)/docs/protocol.md >$@.new && mv $@.new $@
systemd/poled.service: systemd/poled.service.in Makefile
	$(fill_in)
examples/poled.conf: conf/poled.conf Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
		$(SED) 's|/run/poled/|$(runstatedir)/poled/|' $(srcdir)/conf/poled.conf >$@

# These are installed by hand: two change their names, and the third may be the admin's by now.
installed_completion = $(DESTDIR)$(datadir)/bash-completion/completions/polectl
installed_sysusers = $(DESTDIR)$(prefix)/lib/sysusers.d/poled.conf
installed_config = $(DESTDIR)$(sysconfdir)/poled/poled.conf

install-data-local: examples/poled.conf
	$(MKDIR_P) "`dirname '$(installed_completion)'`" "`dirname '$(installed_sysusers)'`" \
		"`dirname '$(installed_config)'`"
	$(INSTALL_DATA) $(srcdir)/conf/polectl.bash '$(installed_completion)'
	$(INSTALL_DATA) $(srcdir)/systemd/poled.sysusers '$(installed_sysusers)'
	test -e '$(installed_config)' || test -h '$(installed_config)' || \
		$(INSTALL_DATA) examples/poled.conf '$(installed_config)'

uninstall-local: examples/poled.conf
	rm -f '$(installed_completion)' '$(installed_sysusers)'
	if cmp -s examples/poled.conf '$(installed_config)'; then rm '$(installed_config)'; fi

## The tests. Those in Python are run by scripts/test.

TESTS = $(check_PROGRAMS)

# Preload libraries for the tests. They are never sanitized, so that any program can load them.
check_DATA = disk_shim.so modem_shim.so usb_shim.so
CLEANFILES += $(check_DATA)
disk_shim.so: tests/support/c/disk_shim.c
	$(AM_V_CCLD)$(CC) -D_GNU_SOURCE $(POLED_CFLAGS) -Wconversion -O2 -g -fPIC -shared -o $@ \
		$(srcdir)/tests/support/c/disk_shim.c -ldl
modem_shim.so: tests/support/c/modem_shim.c
	$(AM_V_CCLD)$(CC) -D_GNU_SOURCE $(POLED_CFLAGS) -Wconversion -O2 -g -fPIC -shared -o $@ \
		$(srcdir)/tests/support/c/modem_shim.c -ldl
usb_shim.so: tests/support/c/usb_shim.c
	$(AM_V_CCLD)$(CC) $(DEPS_CFLAGS) $(POLED_CFLAGS) -Wconversion -O2 -g -fPIC -shared -o $@ \
		$(srcdir)/tests/support/c/usb_shim.c

# Each fuzz target is also a test, which replays its corpus. scripts/fuzz links the same programs
# with libFuzzer, whose main then takes the place of the one in this library.
EXTRA_LIBRARIES = tests/fuzz/libfuzz.a
CLEANFILES += tests/fuzz/libfuzz.a
tests_fuzz_libfuzz_a_SOURCES = \
	tests/fuzz/support/dialogue.c tests/fuzz/support/dialogue.h \
	tests/fuzz/support/fuzz.c tests/fuzz/support/fuzz.h \
	tests/fuzz/support/replay.c \
	tests/fuzz/support/rig.c tests/fuzz/support/rig.h \
	tests/support/c/fake_time.c tests/support/c/fake_time.h
fuzz_libraries = tests/fuzz/libfuzz.a libpoled.a $(DEPS_LIBS)

fuzz_targets = \
	tests/fuzz/config \
	tests/fuzz/images \
	tests/fuzz/legacy \
	tests/fuzz/requests \
	tests/fuzz/rfc2217 \
	tests/fuzz/state \
	tests/fuzz/words
tests_fuzz_config_LDADD = $(fuzz_libraries)
tests_fuzz_images_LDADD = $(fuzz_libraries)
tests_fuzz_legacy_LDADD = $(fuzz_libraries)
tests_fuzz_requests_LDADD = $(fuzz_libraries)
tests_fuzz_rfc2217_LDADD = $(fuzz_libraries)
tests_fuzz_state_LDADD = $(fuzz_libraries)
tests_fuzz_words_LDADD = $(fuzz_libraries)
check_PROGRAMS = $(fuzz_targets)

if HAVE_CMOCKA
check_PROGRAMS += \
	tests/unit/test_amounts \
	tests/unit/test_backlog \
	tests/unit/test_base64 \
	tests/unit/test_buffer \
	tests/unit/test_codepage \
	tests/unit/test_drivers \
	tests/unit/test_escpos \
	tests/unit/test_font \
	tests/unit/test_json \
	tests/unit/test_legacy_terminal \
	tests/unit/test_log \
	tests/unit/test_missing_iconv \
	tests/unit/test_names \
	tests/unit/test_number \
	tests/unit/test_numeric \
	tests/unit/test_passthrough \
	tests/unit/test_planner \
	tests/unit/test_probe \
	tests/unit/test_receiver \
	tests/unit/test_rfc2217 \
	tests/unit/test_screen \
	tests/unit/test_sim_glyphs \
	tests/unit/test_sim_printer \
	tests/unit/test_sim_sets \
	tests/unit/test_task \
	tests/unit/test_translit \
	tests/unit/test_unicode \
	tests/unit/test_warnings \
	tests/unit/test_wincor_hid \
	tests/lane/test_device \
	tests/lane/test_faults \
	tests/lane/test_feed \
	tests/lane/test_reload \
	tests/lane/test_waiting

# Its fake_time.c takes the place of the real clock and timers.
check_LIBRARIES = libsupport.a
libsupport_a_SOURCES = \
	tests/support/c/compare.c tests/support/c/compare.h \
	tests/support/c/dice.c tests/support/c/dice.h \
	tests/support/c/fake_time.c tests/support/c/fake_time.h \
	tests/support/c/lane.c tests/support/c/lane.h \
	tests/support/c/money.c tests/support/c/money.h \
	tests/support/c/random_scene.c tests/support/c/random_scene.h \
	tests/support/c/unit.h
tests_unit_test_amounts_LDADD = libsupport.a $(LDADD)
tests_unit_test_drivers_LDADD = libsupport.a $(LDADD)
tests_unit_test_legacy_terminal_LDADD = libsupport.a $(LDADD)
tests_unit_test_number_LDADD = libsupport.a $(LDADD)
tests_unit_test_planner_LDADD = libsupport.a $(LDADD)
tests_unit_test_screen_LDADD = libsupport.a $(LDADD)
tests_lane_test_device_LDADD = libsupport.a $(LDADD)
tests_lane_test_faults_LDADD = libsupport.a $(LDADD)
tests_lane_test_feed_LDADD = libsupport.a $(LDADD)
tests_lane_test_reload_LDADD = libsupport.a $(LDADD)
tests_lane_test_waiting_LDADD = libsupport.a $(LDADD)
endif

# Built on demand by scripts/bench.
EXTRA_PROGRAMS = scripts/benchmark/glass
CLEANFILES += scripts/benchmark/glass
