/* The code paths, and each one's kernels. tools/code_paths.py generates both tables, from its
 * list of instruction sets and from the line BUILDS(...) in each file of formulas. */
#ifndef CEC_CODE_PATH_H
#define CEC_CODE_PATH_H

#include "engine/model.h"

#ifdef __aarch64__
#define CEC_BASELINE_NAME "neon"
#else
#define CEC_BASELINE_NAME "sse2"
#endif

typedef struct cec_code_path_row {
    const char *name;
    size_t width;
    bool (*is_usable)(void); /* NULL if every processor of this kind can run the path */
    bool has_shortcut;       /* whether lanes/rounded_maths.c is built for it */
    cec_multiply *multiply_point; /* NULL on a path that leaves single points to the next */
} cec_code_path_row;

/* The fastest comes first, and a NULL name closes the list. A processor that can run one path can
 * run all that follow it. */
extern const cec_code_path_row cec_code_paths[];

/* Returns the path of that name, or by default the fastest. It is NULL if this machine lacks it. */
const cec_code_path_row *cec_choose_code_path(const char *name);

bool cec_processor_has_avx2(void);
bool cec_processor_has_avx512(void);
bool cec_avx512_slows_clock(void);

/* Where sin, pow and the like come from: the C library, fast mode, or exact mode's shortcut. */
typedef enum cec_maths { CEC_LIBRARY, CEC_POLYNOMIALS, CEC_SHORTCUT, CEC_MATHS_COUNT } cec_maths;

/* The kernels of one file of formulas on one code path. All are NULL if the file has no build for
 * that path. The scalar path has none for batches, and AVX-512 none for single points. */
typedef struct cec_kernel_tables {
    const cec_kernel *point[CEC_MATHS_COUNT], *batch[CEC_MATHS_COUNT];
} cec_kernel_tables;

/* A file's KERNEL_TABLE(name) becomes this array, which has an element for each code path. */
#define KERNELS(name) cec_kernels_##name
#define DECLARE_KERNELS(name) extern const cec_kernel_tables KERNELS(name)[];

#endif
