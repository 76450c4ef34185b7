#!/bin/sh
# Shows a price. Usage: show.sh [PORT]
echo '{"cmd":"show","lines":[{"left":"Käse","right":"4.50"},"from the shell"]}' |
	nc -N 127.0.0.1 "${1:-5220}" | grep '"ok":true'
