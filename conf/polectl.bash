# Bash completion for polectl. It asks polectl, so it knows the commands that polectl knows.
# shellcheck shell=bash

# _polectl_offer WORDS: those that begin as the word at the cursor does.
_polectl_offer() {
	local word
	for word in $1; do
		[[ $word != "$current"* ]] || COMPREPLY+=("$word")
	done
}

_polectl_offer_files() {
	compopt -o filenames 2>/dev/null
	mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
}

_polectl_commands() {
	"$polectl" help | sed -n 's/^\([a-z][a-z]*\) .*/\1/p'
}

_polectl_displays() {
	"$polectl" "${connection[@]}" --timeout 1 hello 2>/dev/null |
		sed -n 's/^\([A-Za-z0-9_.-]*\): .*/\1/p'
}

_polectl_fields() {
	"$polectl" help "$1" 2>/dev/null | sed -n 's/^  \([a-z_][a-z_]*\) .*/\1=/p'
}

_polectl() {
	local polectl=$1 current previous typed words=() connection=() i
	# COMP_WORDS would split unix:PATH and FIELD=VALUE.
	read -ra typed <<<"${COMP_LINE:0:COMP_POINT}."
	current=${typed[-1]%.} previous=${typed[-2]}
	for ((i = 1; i < ${#typed[@]} - 1; i++)); do
		case ${typed[i]} in
		-c | --connect | --token-file) connection+=("${typed[i]}" "${typed[++i]}") ;;
		--connect=* | --token-file=*) connection+=("${typed[i]}") ;;
		--timeout | --root) ((i++)) ;;
		-*) ;;
		*) words+=("${typed[i]}") ;;
		esac
	done

	COMPREPLY=()
	case $previous in
	-c | --connect | --token-file | --root) _polectl_offer_files ;;
	--timeout) ;;
	*) _polectl_complete_word ;;
	esac
	[[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
	return 0
}

_polectl_complete_word() {
	if [[ $current == -* ]]; then
		_polectl_offer "$("$polectl" --help | grep -o -- '--[a-z-]*')"
	elif [[ ${#words[@]} == 0 || ${words[*]} == help ]]; then
		_polectl_offer "$(_polectl_commands)"
	elif [[ ${#words[@]} == 1 && $("$polectl" help "${words[0]}" 2>&1) == *" DISPLAY"* ]]; then
		_polectl_offer "$(_polectl_displays)"
	elif [[ ${words[0]} != @(help|print|raw) ]]; then
		_polectl_offer "$(_polectl_fields "${words[0]}")"
	fi
	[[ ${words[0]-} != @(print|raw) ]] || _polectl_offer_files
}

complete -F _polectl polectl
