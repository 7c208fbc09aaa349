#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the autograder's image.
set -euo pipefail

if ! { command -v gcc && command -v make && pkg-config --exists glib-2.0 libarchive libseccomp; }; then
    export DEBIAN_FRONTEND=noninteractive
    apt-get update
    apt-get install -y --no-install-recommends gcc libc6-dev make pkg-config libglib2.0-dev \
        libarchive-dev libseccomp-dev
fi

source=${AUTOGRADER:-/autograder}/source
make -C "$source"
chmod 700 "$source"
