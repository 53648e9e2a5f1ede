/* Chooses the instruction set at run time. */
#include "engine/code_path.h"

#include <string.h>

#include "engine/problem.h"

#ifdef CEC_WITH_AVX2
#include <cpuid.h>

/* __builtin_cpu_supports would need a part of GCC's library that some toolchains lack. */
bool cec_processor_has_avx2(void) {
    const unsigned wanted = bit_FMA | bit_OSXSAVE | bit_AVX, wide_registers = 6;
    unsigned a, b, c, d;
    __cpuid(1, a, b, c, d);
    if ((c & wanted) != wanted) return false;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0)); /* what the system saves */
    if ((a & wide_registers) != wide_registers) return false;
    __cpuid_count(7, 0, a, b, c, d);
    return b & bit_AVX2;
}
#endif

static const cec_code_path_row *fastest_usable(void) {
    const cec_code_path_row *path = cec_code_paths;
    while (path->is_usable && !path->is_usable()) path++;
    return path;
}

const char *cec_available_code_path(size_t index) {
    const cec_code_path_row *path = fastest_usable();
    for (; index && path->name; index--) path++;
    return path->name;
}

const cec_code_path_row *cec_choose_code_path(const char *name) {
    for (const cec_code_path_row *path = fastest_usable(); path->name; path++)
        if (!name || !*name || !strcmp(name, path->name)) return path;
    return NULL;
}
