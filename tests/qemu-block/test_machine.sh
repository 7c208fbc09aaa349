#!/bin/bash
# The filter in qemu-system, driven from the monitor. The machine has no operating
# system: the monitor's qemu-io makes the requests.
. "$(dirname "$0")/../lib.sh"
. "$(dirname "$0")/lib.sh"

QEMU=(qemu-system-x86_64 -nodefaults -display none -m 16 -bios halt.rom)
BLOCKDEV=driver=qcow2,node-name=disk,file.driver=file,file.filename=disk.qcow2
DRIVE=if=none,id=disk,file=disk.qcow2

# machine OPTIONS WORD...: runs the monitor commands on standard input, then quits.
machine() {
    local options
    read -ra options <<<"$1"
    shift
    { cat && echo quit; } | run 0 timeout 120 vesper qemu "${options[@]}" -- "${QEMU[@]}" \
        -monitor stdio "$@"
    lacks stdout rror
    lacks stdout failed
}

new_machine() {
    needs_machine
    qemu-img create -q -f qcow2 disk.qcow2 256M
    head -c 64K /dev/zero | tr '\0' '\364' >halt.rom
}

test_stop_reset_and_quit_let_held_requests_go() {
    new_machine
    local clock
    for clock in real virtual; do
        machine "--clock $clock --multiplier 1000 --write-back off" \
            -drive "$DRIVE" -device virtio-blk,drive=disk <<COMMANDS
qemu-io disk "aio_write -P 1 0 16M"
stop
qemu-io disk "read -P 1 0 16M"
cont
qemu-io disk "aio_write -P 2 0 16M"
system_reset
qemu-io disk "aio_write -P 3 16M 16M"
COMMANDS
        contains stderr "3 write"
        run 0 qemu-io disk.qcow2 -c "read -P 2 0 16M" -c "read -P 3 16M 16M"
    done
}

test_requests_are_timed_again_after_a_stop() {
    new_machine
    machine "--log log.csv" -drive "$DRIVE" -device ide-hd,drive=disk <<'COMMANDS'
stop
qemu-io disk "read 1M 512"
cont
qemu-io disk "read 2M 512"
COMMANDS
    equal "$(column lba log.csv)" 4096
    lacks stderr "released early"
}

test_snapshots_are_saved_and_loaded() {
    new_machine
    local clock
    for clock in real virtual; do
        machine "--clock $clock" -drive "$DRIVE" -device virtio-blk,drive=disk <<'COMMANDS'
qemu-io disk "aio_write -P 1 0 1M"
savevm one
qemu-io disk "aio_write -P 2 0 1M"
loadvm one
qemu-io disk "read -P 1 0 1M"
COMMANDS
        contains stderr "(1 read, 2 write"
        run 0 qemu-img snapshot -l disk.qcow2
        contains stdout " one "
    done
}

test_an_external_snapshot_goes_below_the_filter() {
    new_machine
    local monitor='{"execute": "human-monitor-command", "arguments": {"command-line": "%s"}}\n'
    # shellcheck disable=SC2059 # the format is ours
    {
        echo '{"execute": "qmp_capabilities"}'
        printf "$monitor" 'qemu-io vesper-disk \"aio_write -P 1 0 1M\"'
        echo '{"execute": "blockdev-snapshot-sync", "arguments": {"node-name": "disk",
               "snapshot-file": "top.qcow2", "snapshot-node-name": "top"}}'
        printf "$monitor" 'qemu-io vesper-disk \"write -P 2 0 4k\"' quit
    } | run 0 timeout 120 vesper qemu -- "${QEMU[@]}" -qmp stdio -blockdev "$BLOCKDEV" -device virtio-blk,drive=disk
    lacks stdout error
    contains stderr "2 write"
    run 0 qemu-io disk.qcow2 -c "read -P 1 0 1M"
    run 0 qemu-io top.qcow2 -c "read -P 2 0 4k" -c "read -P 1 4k 4k"
}

test_a_disk_grows_while_in_use() {
    new_machine
    machine "" -drive "$DRIVE" -device virtio-blk,drive=disk <<'COMMANDS'
qemu-io disk "aio_write 0 1M"
block_resize disk 1G
qemu-io disk "write -P 4 1000M 4k"
COMMANDS
    contains stderr "2 write"
    run 0 qemu-io disk.qcow2 -c "read -P 4 1000M 4k"
}

test_a_disk_is_removed_with_a_request_held() {
    new_machine
    machine "--multiplier 1000" -drive "$DRIVE" -device virtio-blk,drive=disk <<'COMMANDS'
qemu-io disk "aio_write -P 1 0 16M"
drive_del disk
COMMANDS
    run 0 qemu-io disk.qcow2 -c "read -P 1 0 16M"
}

test_the_snapshot_option_keeps_the_image() {
    new_machine
    machine "" -snapshot -hda disk.qcow2 <<'COMMANDS'
qemu-io ide0-hd0 "write -P 1 0 4k"
qemu-io ide0-hd0 "read -P 1 0 4k"
COMMANDS
    contains stderr "(1 read, 1 write"
    run 0 qemu-io disk.qcow2 -c "read -P 0 0 4k"
}

test_commit_saves_what_the_snapshot_option_held() {
    new_machine
    machine "" -snapshot -hda disk.qcow2 <<'COMMANDS'
qemu-io ide0-hd0 "write -P 1 0 4k"
commit all
COMMANDS
    run 0 qemu-io disk.qcow2 -c "read -P 1 0 4k"
}

test_each_disk_has_a_drive_and_a_log() {
    new_machine
    qemu-img create -q -f qcow2 second.qcow2 1M
    truncate -s 1M cd.iso
    machine "--log log.csv" disk.qcow2 -hdb second.qcow2 -cdrom cd.iso <<'COMMANDS'
qemu-io ide0-hd0 "read 4k 512"
qemu-io ide0-hd1 "read 8k 512"
COMMANDS
    equal "$(column lba log.csv) $(column lba log-2.csv)" "8 16"
    lacks stderr cd.iso
}

test_children_do_not_inherit_the_module() {
    new_machine
    machine "" disk.qcow2 <<<'migrate "exec:(env; ls -l /proc/self/fd) >seen; cat >/dev/null"'
    contains seen PATH=
    lacks seen LD_PRELOAD
    lacks seen vesper-filter
}

# The firmware writes 5 to the port of isa-debug-exit, which closes no disk.
test_the_guests_exit_status_and_the_summary_come_through() {
    new_machine
    printf '\260\005\346\364' | dd of=halt.rom bs=1 seek=65520 conv=notrunc status=none
    run 11 timeout 120 vesper qemu -- "${QEMU[@]}" -device isa-debug-exit,iobase=0xf4 disk.qcow2
    contains stderr "disk.qcow2: 0 requests"
}

run_tests "$@"
