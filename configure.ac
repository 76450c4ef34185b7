AC_PREREQ([2.70])
AC_INIT([poled], [0.2.0])
AC_CONFIG_SRCDIR([src/base/buffer.c])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Werror])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_SED
AC_CHECK_PROG([LOWDOWN], [lowdown], [lowdown])
AM_CONDITIONAL([HAVE_LOWDOWN], [test -n "$LOWDOWN"])
AS_IF([test -z "$LOWDOWN"],
	[AC_MSG_NOTICE([without lowdown, poled-protocol(7) is installed only as protocol.md])])

PKG_CHECK_MODULES([DEPS],
	[libevent >= 2.1 libserialport >= 0.1.1 json-c >= 0.15 libsystemd libmd icu-i18n icu-uc dnl
	libusb-1.0 >= 1.0.25])
dnl Debian's wslay has no pkg-config file.
AC_CHECK_LIB([wslay], [wslay_event_context_server_init], [DEPS_LIBS="$DEPS_LIBS -lwslay"],
	[AC_MSG_ERROR([wslay is missing; on Debian, install libwslay-dev])])
AC_PATH_PROG([UCONV], [uconv])
AS_IF([test -z "$UCONV"], [AC_MSG_ERROR([ICU's uconv is needed; on Debian it is in icu-devtools])])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

dnl POLED_TRY_FLAG(VARIABLE, FLAG): append FLAG if a program builds with it.
AC_DEFUN([POLED_TRY_FLAG], [
	AC_MSG_CHECKING([whether $CC accepts $2])
	saved_CFLAGS=$CFLAGS
	CFLAGS="$CFLAGS -Werror $2"
	AC_LINK_IFELSE([AC_LANG_SOURCE([int main(void) { return 0; }])],
		[AC_MSG_RESULT([yes]); $1="$$1 $2"], [AC_MSG_RESULT([no])])
	CFLAGS=$saved_CFLAGS
])

POLED_CFLAGS="-std=c11 -Wall -Wextra"
POLED_TRY_FLAG([POLED_CFLAGS], [-Wshadow])
POLED_TRY_FLAG([POLED_CFLAGS], [-Wstrict-prototypes])
POLED_TRY_FLAG([POLED_CFLAGS], [-Wmissing-prototypes])
POLED_TRY_FLAG([POLED_CFLAGS], [-Wformat-security])
POLED_TRY_FLAG([POLED_CFLAGS], [-fstack-protector-strong])
POLED_TRY_FLAG([POLED_CFLAGS], [-fstack-clash-protection])
dnl GCC 12 can rewrite a loop's addresses around a null base, then drop the loop as dead code.
POLED_TRY_FLAG([POLED_CFLAGS], [-fno-delete-null-pointer-checks])
POLED_TRY_FLAG([POLED_LDFLAGS], [-Wl,-z,relro,-z,now])
POLED_TRY_FLAG([POLED_LDFLAGS], [-Wl,--as-needed])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make every warning an error])])
AS_IF([test "$enable_werror" = yes], [POLED_CFLAGS="$POLED_CFLAGS -Werror"])

AC_ARG_ENABLE([sanitizers], [AS_HELP_STRING([--enable-sanitizers], [build with ASan and UBSan])])
AS_IF([test "$enable_sanitizers" = yes],
	[SANITIZER_FLAGS="-fsanitize=address,undefined -fno-sanitize-recover=all"])

dnl The socket and the state file lie in RUNSTATEDIR/poled. An installation for the whole system
dnl uses /run, where the unit has systemd make that folder.
AS_IF([test "$runstatedir" = '${localstatedir}/run'],
	[AS_CASE([${prefix%/}], [NONE | /usr | /usr/local], [runstatedir=/run])])

dnl systemd searches PREFIX/lib, never a multiarch libdir.
AC_ARG_WITH([systemdsystemunitdir],
	[AS_HELP_STRING([--with-systemdsystemunitdir=DIR], [where units go [PREFIX/lib/systemd/system]])],
	[], [with_systemdsystemunitdir='${prefix}/lib/systemd/system'])
AC_SUBST([systemdsystemunitdir], [$with_systemdsystemunitdir])

AC_SUBST([POLED_CFLAGS])
AC_SUBST([POLED_LDFLAGS])
AC_SUBST([SANITIZER_FLAGS])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
