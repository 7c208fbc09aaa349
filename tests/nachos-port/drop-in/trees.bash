# shellcheck shell=bash
# Lays out the stand-in in host/ as a Nachos tree.

# make_tree MAJOR FOLDER: the code is in FOLDER/code, and `make` runs in FOLDER/code/build.linux.
make_tree() {
    local host=$VESPER_ROOT/tests/nachos-port/drop-in/host code=$2/code
    mkdir -p "$code/machine" "$code/build.linux"
    cp "$host"/*.h "$host"/*.cc "$host/stock-$1/disk.h" "$code/machine"
    mv "$code/machine/stock_disk.cc" "$code/machine/disk.cc"
    echo "MAJOR = $1" >"$code/build.linux/Makefile"
    if (($1 == 3)); then
        cp "$host/host.mk" "$code/Makefile.common"
        echo 'include ../Makefile.common' >>"$code/build.linux/Makefile"
    else
        cat "$host/host.mk" >>"$code/build.linux/Makefile"
    fi
}

# build_tree FOLDER [MAKE-ARGUMENT...]
build_tree() {
    make -s -C "$1/code/build.linux" "${@:2}"
}
