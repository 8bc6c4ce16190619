#!/usr/bin/env bash
# readers_test.sh BUILD MODULE.SUITE. Skips where scripts/test has not installed the Python tools.
[[ -x $1/venv/bin/python ]] || exit 77
DGCC=$1/dgcc DGCC_CACHE=$1/test-cache exec "$1/venv/bin/python" -B "${0%/*}/${2%.*}.py" "${2#*.}"
