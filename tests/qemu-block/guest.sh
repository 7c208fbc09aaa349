#!/bin/bash
# guest.sh [--bus virtio|scsi|ide|nvme] [--add FILE]... [--qemu WORD]... IMAGE SCRIPT [OPTION]...
#
# Boots Linux with IMAGE behind `vesper qemu OPTION...`, runs SCRIPT there under
# BusyBox's `sh -e`, and gives its output, errors and exit status as its own.
# The guest has no network. It needs `make qemu qemu-guest`.
#
# In the script, $DISK is the disk, and with --bus scsi /dev/sg0 is too. Each
# --add puts a file in /bin, with its shared libraries if it is a program. After
# `reboot -f` the script runs again. --qemu adds a word to QEMU's command line.
# An IMAGE named *.qcow2 is one; any other is raw. GUEST_SECONDS limits the run.
# GUEST_FOLDER is an empty folder in which to keep the output and the console.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
build=${VESPER_BUILD:-$here/../../build}
guest=$build/qemu/guest

die() {
    printf '%s\n' "$*" >&2
    exit 1
}

add_file() {
    local library
    cp -L "$1" "$root/bin/"
    ldd "$1" 2>/dev/null | sed -n 's|^[^/]*\(/.*\) (0x.*|\1|p' >"$work/libraries" || true
    while read -r library; do
        cp -Lu --parents "$library" "$root"
    done <"$work/libraries"
}

# The same files give the same bytes, so that two boots can be identical.
pack() {
    find "$root" -exec touch -h -d @0 {} +
    (cd "$root" && find . | LC_ALL=C sort | "$guest/busybox" cpio -o -H newc -R 0:0 \
        --ignore-devno --renumber-inodes) >"$work/initrd"
}

work=${GUEST_FOLDER:-$(mktemp -d)}
[[ ${GUEST_FOLDER:-} ]] || trap 'rm -rf "$work"' EXIT
root=$work/root
mkdir -p "$root"/{bin,dev,proc,sys,tmp,mnt}
[[ -e $guest/kernel ]] || die "There is no Linux guest yet: make qemu-guest"

bus=virtio
extra=()
while [[ $# -ge 2 && $1 == --* ]]; do
    case $1 in
    --bus) bus=$2 ;;
    --add) add_file "$2" ;;
    --qemu) extra+=("$2") ;;
    *) die "guest.sh has no option $1" ;;
    esac
    shift 2
done
[[ $# -ge 2 ]] || die "$(sed -n '2s/^#/usage:/p' "$0")"
image=$1 script=$2
shift 2

case $bus in
virtio) disk=vda device=(-device "virtio-blk-pci,drive=disk") ;;
scsi) disk=sda device=(-device virtio-scsi-pci -device "scsi-hd,drive=disk,rotation_rate=10000") ;;
ide) disk=sda device=(-device "ide-hd,drive=disk") ;;
nvme) disk=nvme0n1 device=(-device "nvme,drive=disk,serial=vesper") ;;
*) die "The bus must be virtio, scsi, ide or nvme, not $bus" ;;
esac
[[ $image == *.qcow2 ]] && format=qcow2 || format=raw

cp -R "$guest/modules" "$root"
cp "$guest/busybox" "$root/bin"
ln -s busybox "$root/bin/sh"
install "$here/guest-init.sh" "$root/init"
cp "$script" "$root/script"
pack

# A timeout in the foreground stays in its caller's process group, so a kill reaches QEMU.
status=0
timeout --foreground "${GUEST_SECONDS:-600}" "$build/vesper" qemu "$@" -- qemu-system-x86_64 \
    -nodefaults -display none -m 256 -kernel "$guest/kernel" -initrd "$work/initrd" \
    -append "console=ttyS0 quiet nokaslr no_timer_check cryptomgr.notests DISK=/dev/$disk" \
    -serial "file:$work/console" -serial "file:$work/output" -serial "file:$work/errors" \
    -serial "file:$work/status" -drive "if=none,id=disk,format=$format,file=${image//,/,,}" \
    "${device[@]}" "${extra[@]}" </dev/null || status=$?

[[ -e $work/output ]] || exit $((status ? status : 1))
cat "$work/output"
cat "$work/errors" >&2
[[ -s $work/status ]] || die "The script did not finish (QEMU: $status):"$'\n'"$(tail -n 20 "$work/console")"
exit "$(<"$work/status")"
