# What the scripts share: installing what is missing, and building. Source it from bash.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Debian's packages are for Debian's Python, whatever comes first on PATH.
# shellcheck disable=SC2034
python=/usr/bin/python3

build_packages=(
	gcc libc6-dev make autoconf automake pkg-config libevent-dev libserialport-dev libjson-c-dev
	libsystemd-dev libicu-dev libcmocka-dev
	libmd-dev libusb-1.0-0-dev libwslay-dev lowdown
)

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# is_installed PACKAGE[:ARCHITECTURE]: another architecture's copy of the package does not count.
is_installed() {
	local architecture=${1#*:}
	[[ $1 == *:* ]] || architecture=$(dpkg --print-architecture)
	dpkg-query -W -f '${Architecture} ${db:Status-Status}\n' "${1%:*}" 2>/dev/null |
		grep -xE "($architecture|all) installed" >/dev/null
}

# need PACKAGE...: installs those of these Debian packages that are missing.
need() {
	local package missing=()
	if ! command -v dpkg-query >/dev/null; then
		echo "This is not Debian. Make sure that the equivalents are installed: $*" >&2
		return
	fi
	for package in "$@"; do
		is_installed "$package" || missing+=("$package")
	done
	if [ ${#missing[@]} -gt 0 ]; then
		echo "Installing ${missing[*]}" >&2
		as_root apt-get update -qq >&2
		as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
			-o DPkg::Lock::Timeout=300 --no-install-recommends "${missing[@]}" >/dev/null
	fi
}

# debian_mirror: prints the address from which this machine's apt gets Debian.
debian_mirror() {
	local mirror
	# shellcheck disable=SC2016
	local query=(apt-get indextargets --format '$(REPO_URI)' "Origin: Debian" "Label: Debian")
	[ -n "$("${query[@]}")" ] || as_root apt-get update -qq >&2
	mirror=$("${query[@]}" | sed -n 1p)
	if [ -z "$mirror" ]; then
		echo "apt knows no Debian mirror." >&2
		return 1
	fi
	echo "$mirror"
}

# compile NAME [CONFIGURE-ARGUMENT...]: builds the programs in build/NAME. A compiler's warning stops
# the build only if POLED_WERROR was set when that folder was made.
compile() {
	local folder=$root/build/$1
	shift
	[ -x "$root/configure" ] || (cd "$root" && autoreconf --install 2>&1 | sed '/installing/d')
	mkdir -p "$folder"
	[ -f "$folder/Makefile" ] ||
		(cd "$folder" && "$root/configure" --quiet ${POLED_WERROR:+--enable-werror} "$@")
	make -C "$folder" --no-print-directory -s -j"$(nproc)" V=0 >/dev/null
}

# build NAME [CONFIGURE-ARGUMENT...]: does the same, after installing this machine's libraries.
build() {
	need "${build_packages[@]}"
	compile "$@"
}

# unpack FOLDER PACKAGE PROGRAM: unpacks a Debian package in build/peers/FOLDER, unless PROGRAM is
# there. Installing it would start a service, which might open a real port.
unpack() (
	mkdir -p "$root/build/peers/$1"
	cd "$root/build/peers/$1" || exit
	[ ! -e "$3" ] || exit 0
	apt-get download -qq "$2" 2>/dev/null || { as_root apt-get update -qq && apt-get download -qq "$2"; }
	dpkg-deb --extract "$2"_*.deb .
	rm "$2"_*.deb
)
