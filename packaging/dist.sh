#!/bin/sh
# dist.sh FOLDER NAME: packs the sources into FOLDER/NAME.tar.gz.
# The same sources give the same bytes.
set -eu
export LC_ALL=C
out=$1 name=$2

# An unpacked release has no Git to say what belongs.
sources() {
    if [ -e .git ] && command -v git >/dev/null; then
        git ls-files -z
    else
        find . \( -path ./build -o -path ./.git -o -samefile "$work" \) -prune -o \
            ! -type d ! -name "$name.tar.gz" -printf '%P\0'
    fi
}

mkdir -p "$out"
work=$(mktemp -d "$out/dist-XXXXXX")
trap 'rm -rf "$work"' EXIT
sources >"$work/files"
time_s=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || stat -c %Y Makefile)}
sort -z "$work/files" | tar -cf "$work/$name.tar" --null -T - --transform "s|^|$name/|S" \
    --owner=0 --group=0 --numeric-owner --mode=u+rw,go=u-w --mtime="@$time_s"
gzip -9n "$work/$name.tar"
mv "$work/$name.tar.gz" "$out/"
echo "$out/$name.tar.gz"
