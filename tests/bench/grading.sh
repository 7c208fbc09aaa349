#!/bin/bash
# One lab must be graded in under 3 s, and 100 contest entries in under 3 minutes on two
# cores. These are by the clock; the compiler's share stands beside them.
. "$(dirname "$0")/measure.bash"
entries=${ENTRIES:-100}
strategy=$VESPER_ROOT/tests/grading/strategies/textbook.c
missed=0

# timed COMMAND...: sets clock_s and cpu_s.
timed() {
    local TIMEFORMAT='%3R %3U %3S' user_s system_s
    { time "$@" >out 2>err; } 2>seconds || { cat err >&2 && return 1; }
    read -r clock_s user_s system_s <seconds
    cpu_s=$(calculate %.2f "$user_s + $system_s")
}

mkdir broken
echo 'void missing(void); int f(void) { missing(); return 0; }' >broken/contest.c
timed vesper grade contest broken
echo "compiling and linking alone: $clock_s s"

for lab in scheduling prefetch contest; do
    timed vesper grade "$lab" "$VESPER_ROOT/grading/reference/$lab"
    echo "grade $lab: $clock_s s, $cpu_s s of CPU, $(tail -n 1 out) (target: under 3 s)"
    missed=$((missed + $(calculate %d "($clock_s >= 3)")))
done

# All different, since equal entries are judged only once.
for ((i = 0; i < entries; i++)); do
    mkdir -p "class/student$i"
    { printf '#define SKILL %d\n#define WINDOW %d /* %d */\n' $((1 + i % 2)) $((1 + i % 31)) "$i" &&
        cat "$strategy"; } >"class/student$i/contest.c"
done
timed vesper contest class -o results --jobs 2 --json
echo "contest of $(jq '[.entries[] | select(.rank)] | length' out) ranked entries, 2 jobs:" \
    "$clock_s s, $cpu_s s of CPU (target: under 180 s for 100)"
missed=$((missed + $(calculate %d "($clock_s >= 1.8 * $entries)")))
timed vesper contest class -o results --jobs 2
echo "the same again, from saved results: $clock_s s"
((missed == 0))
