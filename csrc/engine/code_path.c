/* Chooses the instruction set at run time. */
#include "engine/code_path.h"

#include <string.h>

#include "engine/problem.h"

#ifdef CEC_WITH_AVX2
#include <cpuid.h>

/* __builtin_cpu_supports would need a part of GCC's library that some toolchains lack. */
static bool processor_has(unsigned features, unsigned registers) {
    const unsigned wanted = bit_FMA | bit_OSXSAVE | bit_AVX;
    unsigned a, b, c, d;
    __cpuid(1, a, b, c, d);
    if ((c & wanted) != wanted) return false;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0)); /* what the system saves */
    if ((a & registers) != registers) return false;
    __cpuid_count(7, 0, a, b, c, d);
    return (b & features) == features;
}

enum { AVX_REGISTERS = 0x06, AVX512_REGISTERS = 0xe6 };

bool cec_processor_has_avx2(void) { return processor_has(bit_AVX2, AVX_REGISTERS); }

bool cec_processor_has_avx512(void) {
    return processor_has(bit_AVX2 | bit_AVX512F | bit_AVX512DQ | bit_AVX512VL, AVX512_REGISTERS);
}

/* These are Intel's Skylake, Cascade Lake and Cooper Lake servers: family 6, model 0x55. */
bool cec_avx512_slows_clock(void) {
    unsigned a, b, c, d;
    __cpuid(1, a, b, c, d);
    return (a & 0x0fff0ff0) == 0x00050650;
}
#else
bool cec_avx512_slows_clock(void) { return false; }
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
