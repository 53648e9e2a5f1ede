/* Decides whether exact mode may take the shortcut of lanes/rounded_maths.h. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "engine/code_path.h"
#include "engine/problem.h"
#include "system/system.h"

#ifdef __GLIBC__
#include <gnu/libc-version.h>

/* The sources of these versions of glibc state the error bounds that our margins rest on. */
static bool has_checked_version(void) {
    int major, minor;
    return sscanf(gnu_get_libc_version(), "%d.%d", &major, &minor) == 2 && major == 2 &&
           minor >= 29 && minor <= 42;
}
#else
static bool has_checked_version(void) { return false; }
#endif

/* A program may bring other elementary functions. glibc's are known by misrounding these values. */
static bool calls_glibc(void) {
    static const volatile double x[] = {0x1.3206aap+3, 0x1.c96facp+0, 0x1.4c4dap+1, 0x1.13e03ap+0,
                                        0x1.67eccp+7};
    return sin(x[0]) == -0x1.1ad068340e55ap-3 && cos(x[1]) == -0x1.b71061933f448p-3 &&
           exp(x[2]) == 0x1.ad2bb577ce0dap+3 && log(x[3]) == 0x1.3245d4f4d62dcp-4 &&
           pow(x[4], 0.5) == 0x1.ad47bbf125138p+3;
}

static bool has_shortcut(const char *code_path) {
    for (const cec_code_path_row *path = cec_code_paths; path->name; path++)
        if (!strcmp(path->name, code_path)) return path->has_shortcut;
    return false;
}

const char *cec_shortcut_obstacle(const char *code_path) {
    char buffer[CEC_TEXT_SIZE];
    const char *wanted = cec_getenv("CEC_NATIVE_SHORTCUT", buffer);
    if (*wanted && strcmp(wanted, "on") && strcmp(wanted, "1"))
        return "CEC_NATIVE_SHORTCUT turns it off";
    if (!has_shortcut(code_path)) return "it needs the avx2 or avx512 code path";
    if (!has_checked_version()) return "it needs glibc 2.29 to 2.42";
    return calls_glibc() ? NULL : "the elementary functions in use are not glibc's";
}
