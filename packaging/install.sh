#!/bin/sh
# install.sh STAGE      copies the tree from stage.sh to $DESTDIR$PREFIX
# install.sh --remove   takes out what was copied there
#
# The installation lists its own files, so any later checkout can remove or
# replace it exactly, and files that someone added stay.
set -eu
export LC_ALL=C
umask 022

die() {
    printf '%s\n' "$*" >&2
    exit 1
}

# Some shells leave the tilde of PREFIX=~/.local alone.
case $PREFIX in
\~ | \~/*) PREFIX=$HOME${PREFIX#\~} ;;
esac
root=${DESTDIR:-}$PREFIX/
list_name=share/vesper/installed-files
list=$root$list_name
readonly format='vesper installed files 1'

check_list() {
    [ "$(head -n 1 "$list")" = "$format" ] ||
        die "$list is from a newer Vesper, or damaged; uninstall with the Vesper that wrote it."
}

check_writable() {
    { mkdir -p "$root" 2>/dev/null && [ -w "$root" ]; } ||
        die "Cannot write in $root. Use sudo, or a prefix of your own: PREFIX=~/.local"
}

# Reads names, and removes the files and those of Vesper's own folders that fall empty.
remove_files() {
    while read -r file; do
        rm -f "$root$file"
        while file=${file%/*}; case /$file/ in */vesper/*) ;; *) false ;; esac do
            rmdir "$root$file" 2>/dev/null || break
        done
    done
}

# Renamed into place: a running copy, or a full disk, spoils nothing.
copy_file() {
    mkdir -p "$(dirname "$root$2")"
    cp "$1/$2" "$root$2.partial" || { rm -f "$root$2.partial" && exit 1; }
    mv -f "$root$2.partial" "$root$2"
}

install_files() {
    check_writable
    files=$(cd "$1" && find . -type f | cut -c 3- | sort)
    printf '%s\n%s\n' "$format" "$files" >"$1/$list_name"
    if [ -f "$list" ]; then
        check_list
        grep -vxFf "$1/$list_name" "$list" | remove_files
    fi
    printf '%s\n%s\n' "$list_name" "$files" | while read -r file; do
        copy_file "$1" "$file"
    done
    echo "Vesper is installed in ${root%/}."
    case ${DESTDIR:+:$PREFIX/bin:}:$PATH: in
    *":${PREFIX%/}/bin:"*) ;;
    *) echo "Add ${PREFIX%/}/bin to PATH to run it as \`vesper\`." ;;
    esac
}

uninstall_files() {
    [ -f "$list" ] || die "Vesper is not installed in ${root%/}; is that the PREFIX?"
    check_writable
    check_list
    sed 1d "$list" | remove_files
    echo "$list_name" | remove_files
    echo "Vesper is removed from ${root%/}."
}

if [ "$1" = --remove ]; then uninstall_files; else install_files "$1"; fi
