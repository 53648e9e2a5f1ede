/* cec.h as a C program uses it. Arrays are on the heap at their exact size, so that a sanitizer
 * sees any access past an end. */
#define _POSIX_C_SOURCE 200809L
#include <cec.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "line %d: %s\n", __LINE__, #condition);                                \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

typedef struct values {
    size_t n;
    double *f, *g, *h;
} values;

static cec_problem *create(const char *id, int dim, cec_options options) {
    cec_problem *problem;
    cec_error error;
    if (cec_problem_create(&problem, id, dim, &options, &error) != CEC_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
    return problem;
}

static double *doubles(size_t count) { return count ? malloc(count * sizeof(double)) : NULL; }

static double *points_in_box(const cec_problem *p, size_t n) {
    const size_t dim = cec_dim(p);
    double *x = doubles(n * dim);
    uint64_t state = 1;
    for (size_t i = 0; i < n * dim; i++) {
        state = state * UINT64_C(6364136223846793005) + 1;
        const double lower = cec_lower(p)[i % dim], upper = cec_upper(p)[i % dim];
        x[i] = lower + (upper - lower) * (double)(state >> 11) * 0x1p-53;
    }
    return x;
}

static values room_for(const cec_problem *p, size_t n) {
    return (values){n, doubles(n), doubles(n * cec_n_ineq(p)), doubles(n * cec_n_eq(p))};
}

static values evaluated(const cec_problem *p, size_t n, const double *x) {
    const values v = room_for(p, n);
    CHECK(cec_evaluate(p, n, x, v.f, v.g, v.h) == CEC_OK);
    return v;
}

static void release(values v) {
    free(v.f);
    free(v.g);
    free(v.h);
}

static int same(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (memcmp(a + i, b + i, sizeof *a) && !(isnan(a[i]) && isnan(b[i]))) return 0;
    return 1;
}

static void check_same_and_release(const cec_problem *p, values expected, values v) {
    CHECK(same(v.f, expected.f, v.n));
    CHECK(same(v.g, expected.g, v.n * cec_n_ineq(p)));
    CHECK(same(v.h, expected.h, v.n * cec_n_eq(p)));
    release(v);
}

static void check_every_way_of_calling(const cec_problem *p) {
    const size_t n = 39, dim = cec_dim(p), n_ineq = cec_n_ineq(p), n_eq = cec_n_eq(p);
    double *x = points_in_box(p, n);
    x[5 * dim] = NAN;
    x[10 * dim] = INFINITY;
    x[15 * dim] = -1e300;
    const values batch = evaluated(p, n, x), singly = room_for(p, n), parts = room_for(p, n);
    for (size_t i = 0; i < n; i++)
        cec_evaluate(p, 1, x + i * dim, singly.f + i, n_ineq ? singly.g + i * n_ineq : NULL,
                     n_eq ? singly.h + i * n_eq : NULL);
    cec_evaluate(p, n, x, parts.f, NULL, NULL);
    cec_evaluate(p, n, x, NULL, parts.g, NULL);
    cec_evaluate(p, n, x, NULL, NULL, parts.h);
    check_same_and_release(p, batch, singly);
    check_same_and_release(p, batch, parts);
    release(batch);
    free(x);
}

/* The arrays have no room to spare, so the sanitizer sees a step past any of them. */
static void check_every_remainder(const cec_problem *p) {
    const size_t most = 17, dim = cec_dim(p);
    double *all = points_in_box(p, most);
    const values whole = evaluated(p, most, all);
    for (size_t n = 2; n < most; n++) {
        double *x = memcpy(malloc(n * dim * sizeof *x), all, n * dim * sizeof *x);
        check_same_and_release(p, whole, evaluated(p, n, x));
        free(x);
    }
    release(whole);
    free(all);
}

static void check_problem(const char *id, int dim, int instance) {
    for (int mode = CEC_EXACT; mode <= CEC_FAST; mode++) {
        const cec_options options = {.mode = mode, .instance = instance, .noiseless = 1};
        cec_problem *p = create(id, dim, options);
        CHECK(cec_dim(p) == dim && cec_problem_info(p) == cec_catalog_find(id));
        check_every_way_of_calling(p);
        if (dim <= 5 || dim == cec_problem_info(p)->dims[0]) check_every_remainder(p);
        cec_problem_destroy(p);
    }
}

static void test_every_problem(void) {
    size_t count = 0;
    for (const cec_info *info; (info = cec_catalog_entry(count)); count++) {
        const int needs_data = !strncmp(info->id, "cec2017/", 8);
        /* The compositions of CEC 2005 are slow, and at its large dimensions F25 stands for all. */
        const int is_slow = !strcmp(info->title, "composition of 10") && !strstr(info->id, "F25");
        const int most = is_slow ? 10 : 50;
        for (const int *dim = info->dims; *dim && (*dim <= most || dim == info->dims); dim++)
            check_problem(info->id, *dim, needs_data);
        for (int extra = 0; extra < 8; extra++) {
            if (info->min_dim) check_problem(info->id, info->min_dim + extra, 0);
            if (info->min_instance_dim) check_problem(info->id, info->min_instance_dim + extra, 1);
        }
        if (info->max_dim) check_problem(info->id, info->max_dim, 0);
    }
    CHECK(count == 24 + 18 + 28 + 10 + 1 + 28 + 30 + 30 + 80 + 12 + 57 + 10 + 25);
}

/* Outside a run, a problem counts its evaluations as a run with seed 0 does. */
static void test_noise(void) {
    enum { N = 1030 };
    cec_problem *p = create("cec2005/F25", 2, (cec_options){.threads = 2});
    cec_run *run;
    CHECK(cec_run_create(&run, p, &(cec_run_options){.budget = N}, NULL) == CEC_OK);
    double *x = points_in_box(p, N), f[N];
    const values alone = evaluated(p, N, x);
    for (size_t i = 0; i < N; i += 5) cec_run_evaluate(run, 5, x + 2 * i, f + i, NULL, NULL);
    CHECK(same(f, alone.f, N) && !cec_run_is_bounded(run));
    cec_evaluate(p, 1, x, f, NULL, NULL);
    CHECK(f[0] != alone.f[0]);
    release(alone);
    free(x);
    cec_run_destroy(run);
    cec_problem_destroy(p);
}

static void test_errors(void) {
    cec_problem *p;
    cec_error error;
    CHECK(cec_problem_create(&p, "g25", 0, NULL, &error) == CEC_ERROR_UNKNOWN_PROBLEM && !p);
    CHECK(strstr(error.message, "g25"));
    CHECK(cec_problem_create(&p, "cec2020-rw/beam", 0, NULL, &error) == CEC_ERROR_UNKNOWN_PROBLEM);
    CHECK(strstr(error.message, "cec2020-rw/RC01 to cec2020-rw/RC57, or whole titles"));
    const cec_info *vessel = cec_catalog_find("cec2020-rw/pressure-vessel");
    CHECK(vessel == cec_catalog_find("RC18") && vessel->n_rounded == 2 && vessel->rounded[1] == 1);
    CHECK(cec_problem_create(&p, "C01", 10, NULL, NULL) == CEC_ERROR_UNKNOWN_PROBLEM);
    CHECK(cec_problem_create(&p, "F7", 5, NULL, &error) == CEC_ERROR_DIMENSION);
    CHECK(strstr(error.message, "10, 15, 20, 30, 50, 100"));
    CHECK(cec_problem_create(&p, NULL, 0, NULL, NULL) == CEC_ERROR_ARGUMENT);
    CHECK(cec_problem_create(NULL, "g01", 0, NULL, NULL) == CEC_ERROR_ARGUMENT);
    CHECK(cec_problem_create(&p, "g01", 0, &(cec_options){.mode = 7}, NULL) == CEC_ERROR_ARGUMENT);
    CHECK(cec_problem_create(&p, "cec2017/C01", 10, NULL, &error) == CEC_ERROR_NO_DATA);
    CHECK(strstr(error.message, "cec-native data install cec2017"));
    CHECK(cec_evaluate(NULL, 0, NULL, NULL, NULL, NULL) == CEC_ERROR_ARGUMENT);
    CHECK(!strcmp(cec_strerror(CEC_ERROR_MEMORY), "out of memory"));
    cec_problem_destroy(NULL);
}

static void test_data_files(void) {
    static const struct {
        const char *text;
        cec_status status;
    } files[] = {{"1 2 3 4 5 6 7 8 9 10\n", CEC_OK},
                 {"", CEC_ERROR_BAD_DATA},
                 {"1 2 3", CEC_ERROR_BAD_DATA},
                 {"1 2 3 4 5 6 7 8 9 1e", CEC_ERROR_BAD_DATA}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        FILE *file = fopen("shift_data_1.txt", "w");
        CHECK(file && fputs(files[i].text, file) >= 0 && !fclose(file));
        cec_problem *p;
        const cec_options options = {.data_dir = "."};
        CHECK(cec_problem_create(&p, "cec2017/C01", 10, &options, NULL) == files[i].status);
        cec_problem_destroy(p);
    }
}

enum { MANY = 5003 };

typedef struct task {
    const cec_problem *problem;
    const double *x;
    values expected;
} task;

static void *repeat_task(void *argument) {
    const task *t = argument;
    check_same_and_release(t->problem, t->expected, evaluated(t->problem, MANY, t->x));
    return NULL;
}

static void test_threads_and_fork(void) {
    cec_problem *one = create("cec2010/C15", 30, (cec_options){.threads = 1});
    cec_problem *three = create("cec2010/C15", 30, (cec_options){.threads = 3});
    double *x = points_in_box(one, MANY);
    task t = {three, x, evaluated(one, MANY, x)};
    pthread_t callers[3];
    for (int i = 0; i < 3; i++) CHECK(!pthread_create(&callers[i], NULL, repeat_task, &t));
    for (int i = 0; i < 3; i++) pthread_join(callers[i], NULL);

    const pid_t child = fork();
    if (!child) {
        repeat_task(&t);
        _exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && !WEXITSTATUS(status));
    release(t.expected);
    free(x);
    cec_problem_destroy(one);
    cec_problem_destroy(three);
}

static void test_run(void) {
    cec_problem *p = create("g24", 0, (cec_options){0});
    const cec_run_options options = {.budget = 700,
                                     .checkpoints = (const int64_t[]){300},
                                     .n_checkpoints = 1,
                                     .error_targets = (const double[]){100, -1},
                                     .n_error_targets = 2};
    cec_run *run;
    CHECK(cec_run_create(&run, p, &(cec_run_options){0}, NULL) == CEC_ERROR_ARGUMENT && !run);
    CHECK(cec_run_create(&run, p, &options, NULL) == CEC_OK);
    CHECK(!cec_run_best_x(run));
    double *x = points_in_box(p, 1000), *f = doubles(1000);
    CHECK(cec_run_evaluate(run, 10, x, f, NULL, NULL) == CEC_OK);
    CHECK(cec_run_evaluate(run, 990, x + 20, f + 10, NULL, NULL) == CEC_RUN_FINISHED);
    CHECK(cec_run_evaluations(run) == 700 && cec_run_remaining(run) == 0);

    const values all = evaluated(p, 700, x);
    CHECK(same(f, all.f, 700));
    int best = -1;
    for (int i = 0; i < 700; i++) {
        if (all.g[2 * i] <= 0 && all.g[2 * i + 1] <= 0 && (best < 0 || f[i] < f[best])) {
            if (best < 0) CHECK(cec_run_first_feasible(run) == i + 1);
            best = i;
        }
        if (i + 1 == 300) CHECK(cec_run_checkpoint(run, 0).found_at == best + 1);
    }
    CHECK(cec_run_best(run).f == f[best] && same(cec_run_best_x(run), x + 2 * best, 2));
    CHECK(cec_run_error_hit(run, 0) == cec_run_first_feasible(run) && !cec_run_error_hit(run, 1));
    release(all);
    free(x);
    free(f);
    cec_run_destroy(run);
    cec_problem_destroy(p);
}

int main(void) {
    test_every_problem();
    test_noise();
    test_errors();
    test_data_files();
    test_threads_and_fork();
    test_run();
    puts("all checks hold");
    return 0;
}
