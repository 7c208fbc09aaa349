#!/bin/bash
# The time that `vesper profile fit` takes on each real drive, beside one replay of its trace.
. "$(dirname "$0")/measure.bash"

drives=$VESPER_ROOT/../shared/drives
[[ -d $drives ]] || { echo "skipped: needs ../shared/drives" && exit; }
printf '%-12s %9s %8s %12s\n' Drive Requests "Fit (s)" "x validate"
for folder in "$drives"/*/; do
    trace=$folder/measured.trace
    vesper profile import "$folder"/*.diskspecs -o start.profile 2>err
    fit_s=$(cpu_seconds 1 vesper profile fit "$trace" --profile start.profile -o fit.profile)
    once_s=$(cpu_seconds 3 vesper validate "$trace" --profile fit.profile)
    printf '%-12s %9d %8.1f %12s\n' "$(basename "$folder")" "$(wc -l <"$trace")" "$fit_s" \
        "$(calculate %.0f "$fit_s / $once_s")"
done
