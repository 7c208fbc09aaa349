#!/bin/sh
# get-headers.sh QEMU FOLDER [SOURCE]
#
# Puts the headers that match the program QEMU in FOLDER/VERSION, unless they are
# there, and prints VERSION. They come from SOURCE, a source tree or tarball, or
# else from the distribution's source package. An empty QEMU is the one on
# PATH. Nothing outside FOLDER changes.
set -eu
export LC_ALL=C

die() {
    printf '%s\n' "$*" >&2
    exit 1
}

need() {
    command -v "$1" >/dev/null || die "The module needs $1. On Debian or Ubuntu: apt install $2"
}

# APT with lists of our own, so that the system needs no deb-src line and we no root.
private_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=/dev/null \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache" \
        -o APT::Sandbox::User="$(id -un)" "$@" >&2
}

# Leaves the source in $work/source. Debian's patches hold whole stable releases.
download() {
    by_hand="Get the source of QEMU $version and name it: --source, or QEMU_SOURCE= with make."
    package=$(printf '%s\n' "$banner" | sed -n 's/.*(Debian \([^)]*\)).*/\1/p' | sed 's/+b[0-9]*$//')
    if [ -z "$package" ] || ! command -v apt-get >/dev/null; then
        die "$qemu is not from a Debian or Ubuntu package. $by_hand"
    fi
    need dpkg-source dpkg-dev
    mkdir -p "$work/lists/partial" "$work/cache/archives/partial"
    apt-cache madison qemu-utils |
        awk '$NF == "Packages" { n = split($6, at, "/"); print "deb-src", $5, at[1], at[n] }' |
        sort -u >"$work/sources.list"
    [ -s "$work/sources.list" ] || die "APT knows no archive with QEMU: run apt-get update."
    echo "Downloading the source of QEMU $package" >&2
    private_apt update || true # one archive of several may be down
    if (cd "$work" && private_apt source --download-only "qemu=$package"); then
        dpkg-source --no-check --no-copy -x "$work"/qemu_*.dsc "$work/source" >/dev/null
        return
    fi
    # The release without Debian's patches will do if its version is right.
    for tarball in "$work"/qemu_*.orig.tar.*z; do
        [ -f "$tarball" ] || die "The archive no longer has QEMU $package: upgrade QEMU. Or: $by_hand"
        echo "Using the unpatched release instead" >&2
        unpack "$tarball"
    done
}

unpack() {
    mkdir -p "$work/source"
    tar -xf "$1" -C "$work/source" --strip-components=1 --no-same-owner --wildcards \
        --no-wildcards-match-slash '*/VERSION' '*/include' '*/qapi' '*/scripts' ||
        die "$1 is not a tarball of QEMU's source."
}

collect() {
    [ -f "$1/VERSION" ] || die "$1 is not QEMU's source: it has no VERSION file."
    [ "$(cat "$1/VERSION")" = "$version" ] ||
        die "That source is QEMU $(cat "$1/VERSION"), but $qemu is $version."
    cp -R "$1/include" "$work/headers"
    # QEMU's own generator writes the headers of its QAPI types.
    python3 -B "$1/scripts/qapi-gen.py" -b -o "$work/headers/qapi" "$1/qapi/qapi-schema.json"
    rm -f "$work"/headers/qapi/*.c
    : >"$work/headers/config-poison.h"
    printf '#define QEMU_VERSION "%s"\n#define QEMU_VERSION_MAJOR %s\n#define QEMU_VERSION_MINOR %s\n' \
        "$version" "${version%%.*}" "$(echo "$version" | cut -d. -f2)" \
        >"$work/headers/qemu-version.h"
}

[ $# -ge 2 ] || die "usage: get-headers.sh QEMU FOLDER [SOURCE]"
qemu=$1 folder=$2 source=${3:-}
for usual in qemu-img qemu-system-x86_64 qemu-system-riscv64 qemu-system-aarch64; do
    [ -n "$qemu" ] || qemu=$(command -v "$usual" || true)
done
qemu=${qemu:-qemu-img}
command -v "$qemu" >/dev/null ||
    die "$qemu is not installed. On Debian or Ubuntu: apt install qemu-utils qemu-system-x86"
banner=$("$qemu" --version | head -n 1)
version=$(printf '%s\n' "$banner" | sed -n 's/^[^(]* \([0-9]*\.[0-9]*\.[0-9]*\).*/\1/p')
case $version in
'') die "$qemu is not QEMU: its version is \"$banner\"." ;;
[0-6].* | 7.[01].*) die "$qemu is QEMU $version; the filter needs 7.2 or later." ;;
7.2.* | 10.0.*) ;;
*) echo "The filter is tested with QEMU 7.2 and 10.0; trying $version." >&2 ;;
esac

if [ ! -d "$folder/$version" ]; then
    need python3 python3
    mkdir -p "$folder"
    work=$(mktemp -d "$(cd "$folder" && pwd)/partial-XXXXXX")
    trap 'rm -rf "$work"' EXIT
    trap 'exit 1' HUP INT TERM
    if [ -z "$source" ]; then
        download
    elif [ ! -d "$source" ]; then
        unpack "$source"
    fi
    [ -d "$source" ] || source=$work/source
    collect "$source"
    mv -T "$work/headers" "$folder/$version"
fi
echo "$version"
