#!/bin/sh
# Regenerates the profiles of the drives that are known only from their data sheets.
# Usage: profiles/datasheets.sh [FOLDER], with `vesper` on PATH.
set -eu
cd "${1:-$(dirname "$0")}"

# The bus and the queue are SATA's.
vesper profile datasheet -o nearline-8tb.profile --title "8 TB nearline SATA" \
    --rpm 7200 --capacity 8TB --outer-rate 265 --inner-rate 128 --average-seek 8.0 \
    --bus-rate 600 --queue-depth 32 \
    --credit "Ultrastar 7K8 data sheet and measured rates, from the README of github.com/lumir-sliva/ublk-disksim (CC BY 4.0)"

vesper profile datasheet -o cheetah15k7.profile --title "Seagate Cheetah 15K.7" \
    --rpm 15000 --capacity 450GB --outer-rate 204 --inner-rate 122 \
    --track-seek 0.2 --average-seek 3.4 --full-seek 6.6 --write-seek 3.9 \
    --queue-depth 32 --assume queue_depth \
    --credit "Seagate's product manual; seeks as quoted in github.com/Seagate/cortx-motr"

vesper profile datasheet -o hp97560.profile --title "HP 97560" \
    --rpm 4002 --cylinders 1962 --heads 19 --track-blocks 72 \
    --seek-formula 3.24,0.400,383,8.00,0.008 --head-switch 1.6 --overhead 2.2 \
    --cache-size 128KiB --write-back off --assume write_back \
    --credit "Ruemmler and Wilkes's model of the drive (1994), at second hand"
