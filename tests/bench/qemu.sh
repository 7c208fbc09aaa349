#!/bin/bash
# The QEMU filter on the real clock: how close its times come to the model's, and
# what it costs when it adds no delay.
. "$(dirname "$0")/measure.bash"
. "$VESPER_ROOT/tests/qemu-block/lib.sh"

skip() {
    echo "skipped: $*"
    exit 0
}

# wall_seconds COMMAND...
wall_seconds() {
    local TIMEFORMAT=%3R
    { time "$@" >out 2>err; } 2>&1
}

# bench_seconds COMMAND...: what qemu-img bench itself reports.
bench_seconds() {
    "$@" 2>err | sed -n 's/^Run completed in \(.*\) seconds./\1/p'
}

# compare_with_model NAME SECONDS, after a run that wrote log.csv.
compare_with_model() {
    local model
    model=$(calculate %.3f "$(column service_us log.csv | total) / 1e6")
    printf '%-32s %8.3f s, model %.3f s, %+.2f%%\n' "$1" "$2" "$model" \
        "$(calculate %f "100 * ($2 / $model - 1)")"
}

# overhead NAME WORD...: the median and quartiles over pairs of short runs, with and without
# the filter. Waking QEMU's I/O thread makes single runs vary by more than the filter costs.
overhead() {
    local name=$1 round plain filtered
    shift
    for ((round = 0; round < 41; round++)); do
        plain=$(bench_seconds qemu-img bench -f raw "$@" disk.img)
        filtered=$(bench_seconds vesper qemu --multiplier 0 -- qemu-img bench -f raw "$@" disk.img)
        calculate '%f\n' "100 * ($filtered / $plain - 1)"
    done | sort -n | awk -v name="$name" '{ percent[NR] = $1 } END {
        printf "%-32s %+.1f%% (quartiles %+.1f and %+.1f)\n", name, percent[21], percent[11], percent[31] }'
}

needs_filter
head -c 256M /dev/zero >disk.img
sync disk.img
qemu-img --version | sed -n 1p

echo "Scattered 4 KiB reads on the real clock (target: within 3% of the model)"
for depth in 1 32; do
    compare_with_model "qemu-img bench, depth $depth" "$(bench_seconds vesper qemu --log log.csv -- \
        qemu-img bench -f raw -c 1000 -d "$depth" -S 101556224 disk.img)"
done
random_commands 1 1000 $((256 << 20)) read | sed 's/ [0-9]*$/ 4k/' >commands
start_up=$(wall_seconds vesper qemu -- qemu-io -r -f raw disk.img </dev/null)
whole=$(wall_seconds vesper qemu --log log.csv -- qemu-io -r -f raw disk.img <commands)
compare_with_model "qemu-io, less its start-up" "$(calculate %f "$whole - $start_up")"

echo "Multiplier 0, on an image in the host's page cache (target: within 10%)"
overhead "scattered 4 KiB reads, depth 1" -c 10000 -d 1 -S 101556224
overhead "scattered 4 KiB reads, depth 32" -c 30000 -d 32 -S 101556224
overhead "scattered 4 KiB writes, depth 1" -w -c 10000 -d 1 -S 101556224
overhead "sequential 64 KiB reads, depth 1" -c 10000 -d 1 -s 64k
