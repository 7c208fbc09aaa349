/* Stands in for the header that QEMU's configure writes, so that the module
 * builds without Meson and QEMU's build dependencies. These are the settings
 * that the headers in use look at, as they are on any Linux host. */
#ifndef VESPER_QEMU_CONFIG_HOST_H
#define VESPER_QEMU_CONFIG_HOST_H

#include "qemu-version.h" /* get-headers.sh writes it */

#define CONFIG_LINUX 1
#define CONFIG_POSIX 1
#define CONFIG_IOVEC 1
#define CONFIG_BYTESWAP_H 1
#define HAVE_SYSTEM_FUNCTION 1

#if __SIZEOF_POINTER__ == 8
#define CONFIG_ATOMIC64 1
#define CONFIG_INT128 1
#define CONFIG_INT128_TYPE 1
#endif

#endif
