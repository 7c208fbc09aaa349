# shellcheck shell=bash
# For tests that run QEMU. Source it after tests/lib.sh. To try another QEMU, put
# it first on PATH and run `make qemu` for it.

# shellcheck disable=SC2034 # for the tests
GUEST=$VESPER_ROOT/tests/qemu-block/guest.sh

needs_filter() {
    local version
    command -v qemu-img >/dev/null || skip "needs QEMU: ./setup.sh packages qemu && make qemu"
    version=$(qemu-img --version | awk 'NR == 1 { print $3 }')
    MODULE=$VESPER_BUILD/libexec/vesper/vesper-filter-$version.so
    [[ -e $MODULE ]] || skip "needs the filter for QEMU $version: make qemu"
}

needs_machine() {
    needs_filter
    needs qemu-system-x86_64
}

# Then run "$GUEST".
needs_guest() {
    needs_machine
    [[ -e $VESPER_BUILD/qemu/guest/kernel ]] ||
        skip "needs the Linux guest in ${VESPER_BUILD#"$VESPER_ROOT"/}: make qemu-guest"
}

# column NAME LOG: that column of a request log, less its header.
column() {
    awk -F, -v name="$1" 'NR == 1 { while (++at <= NF && $at != name); next } { print $at }' "$2"
}

total() {
    LC_ALL=C awk '{ sum += $1 } END { printf "%.3f\n", sum }'
}

ratio() {
    LC_ALL=C awk -v a="$1" -v b="$2" 'BEGIN { printf "%.5f\n", a / b }'
}

# await FILE TEXT: waits for a program in the background to write it.
await() {
    local tries
    for ((tries = 0; tries < 2400; tries++)); do
        if grep -aqsF -- "$2" "$1"; then return; fi
        sleep 0.05
    done
    contains "$1" "$2"
}

# random_commands SEED COUNT BYTES KIND...: for qemu-io, on an image of that size.
# A KIND is a command without its range, such as "write -z". P stands for a pattern.
random_commands() {
    local IFS=,
    awk -v state="$1" -v count="$2" -v bytes="$3" -v list="${*:4}" '
        function below(n) { state = state * 48271 % 2147483647; return state % n }
        BEGIN {
            kinds = split(list, kind, ",")
            while (count-- > 0) {
                command = kind[1 + below(kinds)]
                sub(/ P$/, " -P " below(256), command)
                unit = command ~ /aio_/ || below(4) ? 512 : 1
                size = unit * (1 + below(65536 / unit))
                if (command ~ /flush/) print command
                else printf "%s %.0f %d\n", command, unit * below(int((bytes - size) / unit)), size
                if (command ~ /aio_write/) print "aio_flush"
            }
        }'
}
