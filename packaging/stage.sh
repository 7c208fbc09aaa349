#!/bin/sh
# stage.sh BUILD VERSION FOLDER FILE...
#
# Lays out in FOLDER all that goes under a prefix. Each FILE has the same path
# there as in BUILD. Nothing in it names the prefix, so the tree can be moved.
set -eu
export LC_ALL=C
umask 022
build=$1 version=$2 stage=$3
shift 3

put() {
    install -D -m 644 "$1" "$stage/$2"
}

install -D "$build/vesper" "$stage/bin/vesper"
(cd "$build" && cp --parents -t "$stage" "$@")

put "$build/libvesper.a" lib/libvesper.a
install -D -m 644 -t "$stage/include/vesper" vesper/include/vesper/*.h
mkdir -p "$stage/lib/pkgconfig" "$stage/share/man/man1" "$stage/share/man/man3"
sed "s/@VERSION@/$version/" packaging/vesper.pc.in >"$stage/lib/pkgconfig/vesper.pc"

put packaging/completion/vesper.bash share/bash-completion/completions/vesper
put packaging/completion/vesper.zsh share/zsh/site-functions/_vesper

# The commands write their own manual pages.
"$build/vesper" --help-man >"$stage/share/man/man1/vesper.1"
"$build/vesper" --help | sed -n 's/^  \([-a-z ]*[a-z]\)  *[A-Z].*/\1/p' | while read -r command; do
    page=vesper-$(echo "$command" | tr ' ' -).1
    # shellcheck disable=SC2086 # a command is one or two words
    "$build/vesper" --help-man $command >"$stage/share/man/man1/$page"
done
sed 's/\\/\\e/g; s/-/\\-/g' docs/examples/three_calls.c |
    sed -e "s/@VERSION@/$version/" -e '/@EXAMPLE@/{r /dev/stdin' -e 'd;}' packaging/vesper.3.in \
        >"$stage/share/man/man3/vesper.3"

mkdir -p "$stage/share/doc/vesper"
find . -maxdepth 1 \( -name README.md -o -name docs \) -exec cp -R -t "$stage/share/doc/vesper" {} +

# Whatever umask the checkout was made with.
chmod -R u+rwX,go=u-w "$stage"
