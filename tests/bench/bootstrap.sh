#!/bin/bash
# Traces real builds of Vesper's core. The mean throughput over bootstraps must be
# within 3% of the original's. Then replay's time and memory, as a trace grows.
. "$(dirname "$0")/measure.bash"
if ! strace -o /dev/null true 2>/dev/null; then
    echo "skipped: needs strace, and leave to trace"
    exit
fi

printf '%-9s %7s %7s %10s %10s %14s %16s\n' build calls groups original mean difference "95% interval"
for jobs in 1 4; do
    MAKEFLAGS='' strace -f -ttt -T -o build$jobs.strace make -s -j$jobs -C "$VESPER_ROOT" \
        BUILD="$PWD/build$jobs" "$PWD/build$jobs/libvesper.a"
    vesper trace bootstrap build$jobs.strace --runs 200 --json >result.json
    # shellcheck disable=SC2046
    printf 'make -j%d  %7d %7d %10.1f %10.1f %+7.2f ± %.2f%% %7.0f to %5.0f KiB/s\n' $jobs $(
        jq '.calls, .groups, (.results[0] | .original, .mean, .difference_percent,
            .standard_error_percent, .low, .high)' result.json)
    jq -e '.results[0].difference_percent | fabs <= 3' result.json >/dev/null
done

printf '\nDisk KiB/s of make -j1 on cheetah15k7, at CPU speeds 1 to 128\n'
vesper replay-files build1.strace --profile cheetah15k7 --cpu-speed 1,2,4,8,16,32,64,128 --json |
    jq -r '.runs | group_by(.write_back)[] |
           "write-back \(.[0].write_back)\t" + (map(.disk_kib_per_s | round) | @tsv)'

printf '\n%9s %8s %8s\n' calls seconds MiB
for count in 100000 1000000; do
    awk -v count=$count 'BEGIN {
        print "process,think_us,op,path,offset,bytes"
        for (i = 0; i < count; i++)
            printf "%d,100,%s,/%d/%d,%d,4096\n", i % 20, i % 7 ? "read" : "write", i % 20, i % 9, i % 31 * 4096
    }' >calls.csv
    replay=(vesper replay-files calls.csv --cpu-speed 1 --write-back off)
    printf '%9d %8.2f %8s\n' $count "$(cpu_seconds 2 "${replay[@]}")" "$(peak_mib "${replay[@]}")"
done
