#!/bin/sh
# Prints, on one line, the packages that packages.txt lists for the given purposes.
set -eu
list=$(dirname "$0")/packages.txt
packages=
for purpose in "${@:-}"; do
    found=$(awk -v purpose="$purpose" \
        '/^[a-z]/ && $1 == purpose { for (i = 2; i <= NF && $i !~ /^#/; i++) printf " %s", $i }' "$list")
    if [ -z "$found" ]; then
        echo "no packages for \"$purpose\"; the purposes are" \
            "$(awk '/^[a-z]/ && !seen[$1]++ { printf "%s ", $1 }' "$list")" >&2
        exit 2
    fi
    packages=$packages$found
done
echo "${packages# }"
