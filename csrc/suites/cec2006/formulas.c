/* The kernels of CEC 2006 (Liang, Runarsson, Mezura-Montes, Clerc, Suganthan, Coello Coello and
 * Deb, technical report, 2006). */
#include "suites/cec2006/g01_to_g15.h"
#include "suites/cec2006/g16_to_g24.h"
#include "suites/cec2006/problems.h"

#define SCALABLE_KERNEL(name, ...) KERNEL(name, name)
#define ENTRY(name, ...) KERNEL_ENTRY(name, ELEMENTARY),

CEC2006_PROBLEMS(FIXED_SIZE_KERNEL, SCALABLE_KERNEL)

BUILDS(scalar, baseline, avx2)
KERNEL_TABLE(cec2006) = {CEC2006_PROBLEMS(ENTRY, ENTRY)};
