#!/bin/sh
# Process 1 of guest.sh's Linux. It finds the disk, runs /script and powers off.
# The serial ports are the console, the script's output, its errors and its status.
export PATH=/bin
/bin/busybox --install -s /bin
trap "poweroff -f" EXIT
set -e
mount -t devtmpfs none /dev
mount -t proc none /proc
mount -t sysfs none /sys
while read -r driver; do
    insmod "/modules/$driver.ko"
done </modules/order

# DISK is set on the kernel's command line.
until [ -b "$DISK" ]; do
    usleep 10000
done
for port in 1 2 3; do
    stty -F /dev/ttyS$port raw 115200
done
cd /tmp || exit
status=0
sh -e /script </dev/null >/dev/ttyS1 2>/dev/ttyS2 || status=$?
echo $status >/dev/ttyS3
