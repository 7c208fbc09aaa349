# Shared by the benchmarks of traces and replay. They work in a scratch folder, and
# count CPU time, which other work on the machine disturbs less than the clock's.
set -euo pipefail
export LC_ALL=C
VESPER_ROOT=${VESPER_ROOT:-$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)}
PATH=${VESPER_BUILD:-$VESPER_ROOT/build}:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# cpu_seconds RUNS COMMAND...: the least of several runs. It leaves the files out and err.
cpu_seconds() {
    local runs=$1 TIMEFORMAT='%3U %3S'
    shift
    for ((; runs > 0; runs--)); do
        { time "$@" >out 2>err; } 2>&1 || { cat err >&2 && return 1; }
    done | awk '{ t = $1 + $2; if (NR == 1 || t < least) least = t } END { print least }'
}

# peak_mib COMMAND...
peak_mib() {
    if [[ -x /usr/bin/time ]]; then
        /usr/bin/time -o peak -f %M "$@" >out 2>err && awk '{ printf "%.1f", $1 / 1024 }' peak
    else
        echo "? (needs GNU time)"
    fi
}

# calculate FORMAT EXPRESSION
calculate() {
    awk "BEGIN { printf \"$1\", $2 }"
}

# mixed_trace REQUESTS MEAN_GAP_US BLOCKS: a CSV of two thirds reads, a third sequential.
mixed_trace() {
    awk -v count="$1" -v gap="$2" -v blocks="$3" 'BEGIN {
        srand(1)
        print "time_us,op,lba,blocks"
        for (i = 0; i < count; i++) {
            if (rand() >= 1 / 3 || block + 64 > blocks) {
                block = int(rand() * (blocks - 64))
                op = rand() < 2 / 3 ? "R" : "W"
            }
            size = 2 * int(1 + rand() * 8)
            printf "%.0f,%s,%d,%d\n", time, op ? op : "R", block, size
            block += size
            time += 2 * gap * rand()
        }
    }'
}
