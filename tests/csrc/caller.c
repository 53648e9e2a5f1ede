/* Calls the entry points as existing programs do, on requests from standard input. It compiles as
 * C and as C++, and takes the functions from its own declarations, from cec_compat.h (-DHEADER), or
 * from ./fcnsuite.so or .dll (-DDLOPEN).
 *
 * A request is a line, "name nx mx ng nh func_num" and the lengths of x, f, g and h (-1 for NULL),
 * then the doubles of those arrays. The answer is the four arrays after the call.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#endif

/* The organisers' programs need these, and their callers free them. */
double *OShift, *M, *M1, *M2, *y, *z, *z1, *z2, *x_bound;
int *SS, ini_flag, n_flag, func_flag, f5_flag;

typedef void one_point(double *, double *, double *, double *, int, int, int, int);
typedef void of_2017(double *, double *, double *, double *, int, int, int);
typedef void objective(double *, double *, int, int, int);
typedef void any_function(void);

#if defined DLOPEN && defined _WIN32
/* Like the organisers' mlbsuite.c it frees the library each time, and here even before the call. */
static any_function *look_up(const char *name) {
    const HMODULE library = LoadLibraryA("fcnsuite.dll");
    any_function *function = (any_function *)GetProcAddress(library, name);
    FreeLibrary(library);
    return function;
}
#elif defined DLOPEN
#include <dlfcn.h>

static any_function *look_up(const char *name) {
    static void *library;
    if (!library) library = dlopen("./fcnsuite.so", RTLD_NOW);
    void *symbol = library ? dlsym(library, name) : NULL;
    any_function *function;
    memcpy(&function, &symbol, sizeof function);
    return function;
}
#else
#define EACH_NAME(DO)                                                                              \
    DO(g01) DO(g02) DO(g03) DO(g04) DO(g05) DO(g06) DO(g07) DO(g08) DO(g09) DO(g10) DO(g11)        \
    DO(g12) DO(g13) DO(g14) DO(g15) DO(g16) DO(g17) DO(g18) DO(g19) DO(g20) DO(g21) DO(g22)        \
    DO(g23) DO(g24) DO(C01) DO(C02) DO(C03) DO(C04) DO(C05) DO(C06) DO(C07) DO(C08) DO(C09)        \
    DO(C10) DO(C11) DO(C12) DO(C13) DO(C14) DO(C15) DO(C16) DO(C17) DO(C18)

#define EACH_OBJECTIVE(DO)                                                                         \
    DO(cec14_test_func) DO(cec17_test_func) DO(cec20_test_func) DO(cec22_test_func)                \
    DO(cec21_basic_func) DO(cec21_rot_func) DO(cec21_shift_func) DO(cec21_shift_rot_func)          \
    DO(cec21_bias_func) DO(cec21_bias_rot_func) DO(cec21_bias_shift_func)                          \
    DO(cec21_bias_shift_rot_func) DO(test_func) DO(cec19_test_func)

#ifdef HEADER
#include <cec_compat.h>
cec_compat_objective test_func;
#else
#define DECLARE(function) one_point function;
EACH_NAME(DECLARE)
of_2017 cec17_test_COP;
#define DECLARE_OBJECTIVE(function) objective function;
EACH_OBJECTIVE(DECLARE_OBJECTIVE)
#endif

static any_function *look_up(const char *name) {
#define TRY(function)                                                                              \
    if (!strcmp(name, #function)) return (any_function *)function;
    EACH_NAME(TRY) TRY(cec17_test_COP) EACH_OBJECTIVE(TRY)
    return NULL;
}
#endif

static int free_globals(void) {
    double *arrays[] = {OShift, M, M1, M2, y, z, z1, z2, x_bound};
    int touched = SS || ini_flag || n_flag || func_flag || f5_flag;
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        touched |= arrays[i] != NULL;
        free(arrays[i]);
    }
    free(SS);
    return touched;
}

int main(void) {
    char name[32];
    int nx, mx, ng, nh, number, lengths[4];
#ifdef _WIN32
    _setmode(0, _O_BINARY), _setmode(1, _O_BINARY);
#endif
    while (scanf("%31s %d %d %d %d %d %d %d %d %d", name, &nx, &mx, &ng, &nh, &number, &lengths[0],
                 &lengths[1], &lengths[2], &lengths[3]) == 10) {
        getchar();
        double *a[4] = {NULL, NULL, NULL, NULL};
        for (int i = 0; i < 4; i++) {
            if (lengths[i] < 0) continue;
            a[i] = (double *)calloc(lengths[i] + 1, sizeof(double));
            if (fread(a[i], sizeof(double), lengths[i], stdin) != (size_t)lengths[i]) return 2;
        }
        any_function *function = look_up(name);
        if (!function) return 3;
        if (strstr(name, "_func"))
            ((objective *)function)(a[0], a[1], nx, mx, number);
        else if (!strcmp(name, "cec17_test_COP"))
            ((of_2017 *)function)(a[0], a[1], a[2], a[3], nx, mx, number);
        else
            ((one_point *)function)(a[0], a[1], a[2], a[3], nx, mx, ng, nh);
        for (int i = 0; i < 4; i++) {
            if (a[i]) fwrite(a[i], sizeof(double), lengths[i], stdout);
            free(a[i]);
        }
    }
    return free_globals();
}
