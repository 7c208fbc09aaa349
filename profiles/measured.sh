#!/bin/sh
# Regenerates the profiles of the nine measured drives: import, then fit.
# Usage: profiles/measured.sh DRIVES [FOLDER], with `vesper` on PATH. DRIVES has a
# folder for each, with its DiskSim parameters and its measured.trace.
set -eu
drives=${1:?usage: profiles/measured.sh DRIVES [FOLDER]}
folder=${2:-$(dirname "$0")}
credit="Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, \
Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan"

start=$(mktemp -d)
trap 'rm -rf "$start"' EXIT

while read -r name title; do
    vesper profile import "$drives/$name"/*.diskspecs -o "$start/$name.profile" \
        --title "$title" --credit "$credit"
    vesper profile fit "$drives/$name/measured.trace" --profile "$start/$name.profile" \
        -o "$folder/$name.profile"
done <<DRIVES
atlas10k Quantum Atlas 10K
atlas3 Quantum Atlas III
barracuda Seagate Barracuda ST32171W
cheetah9lp Seagate Cheetah 9LP ST39102LW
cheetah15k5 Seagate Cheetah 15K.5 ST3146855FC
ibm18es IBM 18ES DNES-309170W
dec-rz26 DEC RZ26
hp-c2247a HP C2247A
hp-c2490a HP C2490A
DRIVES
