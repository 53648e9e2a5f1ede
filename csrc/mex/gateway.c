#include "gateway.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "recorder.h"

/* ---- Arguments ---- */

static bool is_real(const mxArray *array) { return mxIsNumeric(array) && !mxIsComplex(array); }

static const mxArray *converted(const mxArray *array, const char *function) {
    mxArray *input = (mxArray *)array, *output;
    mexCallMATLAB(1, &output, 1, &input, function);
    return output;
}

static const double *doubles_of(const mxArray *array) {
    if (mxIsSparse(array)) array = converted(array, "full");
    if (!mxIsDouble(array)) array = converted(array, "double");
    return mxGetPr(array);
}

static points read_points(const mxArray *x, bool in_rows) {
    if (!is_real(x) || mxGetNumberOfDimensions(x) != 2)
        REFUSE("x must be a real matrix with a point a %s", in_rows ? "row" : "column");
    const size_t rows = mxGetM(x), columns = mxGetN(x);
    return (points){.values = doubles_of(x),
                    .count = in_rows ? rows : columns,
                    .dim = in_rows ? columns : rows,
                    .in_rows = in_rows,
                    .constraints_in_rows = in_rows};
}

points points_in_rows(const mxArray *x) { return read_points(x, true); }
points points_in_columns(const mxArray *x) { return read_points(x, false); }

int whole_number(const mxArray *value, const char *name, int least, int most) {
    const double number =
        is_real(value) && mxGetNumberOfElements(value) == 1 ? *doubles_of(value) : NAN;
    if (!(number >= least && number <= most && number == floor(number)))
        REFUSE("%s must be a whole number from %d to %d", name, least, most);
    return (int)number;
}

/* ---- Problems ---- */

const cec_info *find_info(const char *format, int number) {
    char id[40];
    snprintf(id, sizeof id, format, number);
    return cec_catalog_find(id);
}

int function_number(const mxArray *value, const char *format) {
    static const char *counted;
    static int last;
    if (format != counted)
        for (last = 0, counted = format; find_info(format, last + 1);) last++;
    return whole_number(value, "the function number k", 1, last);
}

typedef struct kept {
    struct kept *next;
    const char *format;
    int number, dim;
    cec_options options;
    cec_problem *problem;
    const cec_problem *served; /* the same, unless it is recorded */
    bool has_other_numbers;
} kept;

static kept *problems;

static void free_problems(void) {
    while (problems) {
        kept *first = problems;
        problems = first->next;
        cec_problem_destroy(first->problem);
        free(first);
    }
}

static bool has_warned_of_numbers(const char *format) {
    for (const kept *k = problems; k; k = k->next)
        if (k->has_other_numbers && !strcmp(k->format, format)) return true;
    return false;
}

static const cec_problem *create(kept wanted, const char *id, const points *x) {
    cec_recorder *recorded;
    *(void **)&recorded = find_in_recorder("cec_recorded");
    cec_error error;
    const cec_status status =
        cec_problem_create_here(&wanted.problem, id, wanted.dim, wanted.options, &error);
    if (status == CEC_ERROR_DIMENSION)
        REFUSE("%s (x has a point a %s)%s", error.message, x->in_rows ? "row" : "column",
               x->advice ? x->advice : "");
    if (status != CEC_OK) mexErrMsgIdAndTxt("cec_native:problem", "%s", error.message);

    wanted.served = recorded ? recorded(wanted.problem, LANGUAGE, CEC_VERSION) : wanted.problem;
    if (!wanted.served) {
        cec_problem_destroy(wanted.problem);
        mexErrMsgIdAndTxt("cec_native:record",
                          "this file is of cec-native " CEC_VERSION
                          ", which cannot record for this version; run cec-native mex again");
        return NULL;
    }

    kept *entry = malloc(sizeof *entry);
    if (!entry) {
        cec_problem_destroy(wanted.problem);
        mexErrMsgIdAndTxt("cec_native:problem", "out of memory");
        return NULL;
    }
    wanted.has_other_numbers = *error.message;
    const bool warn = wanted.has_other_numbers && !has_warned_of_numbers(wanted.format);
    *entry = wanted;
    entry->next = problems;
    problems = entry;
    if (warn)
        mexWarnMsgIdAndTxt("cec_native:numbers", "%s (the folder's numbers are used)",
                           error.message);
    return entry->served;
}

const cec_problem *find_problem(const char *format, int number, const points *x) {
    if (x->dim < 1 || x->dim > INT_MAX)
        REFUSE("x has %.0f coordinates a point (a point is a %s)", (double)x->dim,
               x->in_rows ? "row" : "column");
    kept wanted = {.format = format, .number = number, .dim = (int)x->dim};
    char id[40];
    snprintf(id, sizeof id, format, number);
    cec_error error;
    if (cec_options_from_environment(id, &wanted.options, &error)) REFUSE("%s", error.message);
    mexAtExit(free_problems); /* for whichever function is calling: several share this list */
    for (const kept *k = problems; k; k = k->next)
        if (k->number == number && k->dim == wanted.dim && !strcmp(k->format, format) &&
            k->options.mode == wanted.options.mode &&
            k->options.revision == wanted.options.revision &&
            k->options.noiseless == wanted.options.noiseless)
            return k->served;
    return create(wanted, id, x);
}

/* ---- Evaluation ---- */

/* libcec wants each point's values together. Where Matlab's are not, they go through scratch space,
 * a slice of the points at a time so that it stays in the cache. */
enum { SLICE = 64 };

typedef struct part {
    double *values, *scratch; /* values is NULL if not asked for; scratch, if not needed */
    size_t width, given;      /* values a point: the problem's, and the output's */
    bool in_rows;
} part;

static double *scratch_for(const points *x, size_t width) {
    return mxMalloc((x->count < SLICE ? x->count : SLICE) * width * sizeof(double));
}

static part create_part(const points *x, size_t width, size_t given, bool in_rows,
                        mxArray **output) {
    *output = in_rows ? mxCreateDoubleMatrix(x->count, given, mxREAL)
                      : mxCreateDoubleMatrix(given, x->count, mxREAL);
    if (!width || !given || !x->count) return (part){0};
    const bool together = width == given && (!in_rows || width == 1 || x->count == 1);
    return (part){mxGetPr(*output), together ? NULL : scratch_for(x, width), width, given, in_rows};
}

static double *target(const part *p, size_t first) {
    return p->scratch ? p->scratch : p->values ? p->values + first * p->width : NULL;
}

static void spread(const part *p, const points *x, size_t first, size_t n) {
    for (size_t j = 0; p->scratch && j < p->width && j < p->given; j++)
        for (size_t i = 0; i < n; i++)
            p->values[p->in_rows ? j * x->count + first + i : (first + i) * p->given + j] =
                p->scratch[i * p->width + j];
}

static const double *gather(const points *x, size_t first, size_t n, double *scratch) {
    if (!scratch) return x->values + first * x->dim;
    for (size_t j = 0; j < x->dim; j++)
        for (size_t i = 0; i < n; i++)
            scratch[i * x->dim + j] = x->values[j * x->count + first + i];
    return scratch;
}

void evaluate(const cec_problem *problem, const points *x, int g_count, int h_count, int n_outputs,
              mxArray *outputs[]) {
    const bool in_rows = x->constraints_in_rows;
    part f = create_part(x, 1, 1, x->in_rows, &outputs[0]), g = {0}, h = {0};
    if (n_outputs > 1) g = create_part(x, cec_n_ineq(problem), g_count, in_rows, &outputs[1]);
    if (n_outputs > 2) h = create_part(x, cec_n_eq(problem), h_count, in_rows, &outputs[2]);
    /* Matlab frees what mxMalloc gave when the call ends. */
    double *scratch = x->in_rows && x->count > 1 ? scratch_for(x, x->dim) : NULL;
    for (size_t first = 0; first < x->count; first += SLICE) {
        const size_t n = x->count - first < SLICE ? x->count - first : SLICE;
        cec_evaluate(problem, n, gather(x, first, n, scratch), target(&f, first), target(&g, first),
                     target(&h, first));
        spread(&g, x, first, n);
        spread(&h, x, first, n);
    }
}
