#!/bin/bash
# get-guest.sh FOLDER
#
# Downloads the distribution's kernel and a static BusyBox for guest.sh, and
# unpacks what it needs into FOLDER. It installs nothing and needs no root.
set -euo pipefail
export LC_ALL=C

readonly DRIVERS=(virtio_pci virtio_blk virtio_scsi sd_mod sg ata_piix nvme crc32c_generic ext4)

die() {
    printf '%s\n' "$*" >&2
    exit 1
}

# The packages behind a metapackage: Debian's kernel for virtual machines, or Ubuntu's.
kernel_packages() {
    local image
    image=$(apt-cache depends linux-image-cloud-amd64 linux-image-virtual 2>/dev/null |
        awk '$1 == "Depends:" && $2 ~ /^linux-image-[0-9]/ && !seen++ { print $2 }')
    [[ $image ]] || die "APT knows no kernel: run apt-get update."
    echo "$image"
    apt-cache depends "$image" | awk '$1 == "Depends:" && $2 ~ /^linux-modules-/ { print $2 }'
}

# Copies a driver after those that it needs. One that is built in has no file.
add_driver() {
    local name=${1//-/_} file needed
    file=$(find "$work/root" -name "${name//_/[-_]}.ko*" -print -quit)
    [[ $file && ! -e $modules/$name.ko ]] || return 0
    case $file in
    *.xz) xz -dc "$file" ;;
    *.zst) zstd -dc "$file" ;;
    *) cat "$file" ;;
    esac >"$modules/$name.ko"
    for needed in $(tr '\0' '\n' <"$modules/$name.ko" | sed -n 's/^depends=//p' | tr , ' '); do
        add_driver "$needed"
    done
    echo "$name" >>"$modules/order"
}

[[ $# == 1 ]] || die "usage: get-guest.sh FOLDER"
[[ ! -e $1/kernel ]] || exit 0
[[ $(dpkg --print-architecture 2>/dev/null) == amd64 ]] ||
    die "The Linux guest needs Debian or Ubuntu on x86-64."

mkdir -p "$(dirname "$1")"
work=$(mktemp -d "$1.XXXXXX")
trap 'rm -rf "$work"' EXIT
modules=$work/guest/modules
mkdir -p "$modules"

packages=$(kernel_packages)
# shellcheck disable=SC2086 # a list of names
(cd "$work" && apt-get -qq -o APT::Sandbox::User="$(id -un)" download busybox-static $packages)
for package in "$work"/*.deb; do
    dpkg-deb -x "$package" "$work/root"
done
touch "$modules/order"
for driver in "${DRIVERS[@]}"; do
    add_driver "$driver"
done
cp "$(find "$work/root" -type f -path '*/bin/busybox')" "$work/guest/busybox"
cp "$work"/root/boot/vmlinuz-* "$work/guest/kernel"
mv -T "$work/guest" "$1"
