#!/bin/bash
# The demo's whole sweep and its report must take under 2 s.
. "$(dirname "$0")/measure.bash"

vesper bench --json >runs.json
simulated_s=$(jq '[.runs[].elapsed_ms] | add / 1000' runs.json)
sweep_s=$(cpu_seconds 5 vesper bench)
demo_s=$(cpu_seconds 5 vesper bench --report demo.html)
echo "$(jq '.runs | length' runs.json) runs: $sweep_s s," \
    "$(calculate %.0f "$simulated_s / $sweep_s") times faster than the disks they simulate"
echo "with the report: $demo_s s (target: under 2 s)"
(($(calculate %d "($demo_s < 2)")))
