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

# overhead NAME WORD...: the best of runs that take turns, with and without the filter.
overhead() {
    local name=$1 round plain filtered
    shift
    for ((round = 0; round < 9; round++)); do
        bench_seconds qemu-img bench -f raw "$@" disk.img >>plain
        bench_seconds vesper qemu --multiplier 0 -- qemu-img bench -f raw "$@" disk.img >>filtered
    done
    plain=$(sort -n plain | sed -n 1p) filtered=$(sort -n filtered | sed -n 1p)
    printf '%-32s %8.3f s, no filter %.3f s, %+.1f%%\n' "$name" "$filtered" "$plain" \
        "$(calculate %f "100 * ($filtered / $plain - 1)")"
    rm plain filtered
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
overhead "scattered 4 KiB reads, depth 1" -c 30000 -d 1 -S 101556224
overhead "scattered 4 KiB reads, depth 32" -c 100000 -d 32 -S 101556224
overhead "scattered 4 KiB writes, depth 1" -w -c 30000 -d 1 -S 101556224
overhead "sequential 64 KiB reads, depth 1" -c 30000 -d 1 -s 64k
