/* Gives a problem its shifts and matrices, from whichever source its options name. */
#include "engine/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 64 };

const char cec_official_folder_here[] = "";

/* Returns NULL if the suite has no such table, or only a smaller one. */
static const cec_table *find_table(const cec_suite *suite, const cec_excerpt *wanted) {
    const cec_table *table = cec_tables;
    while (table->suite && (strcmp(table->suite, suite->name) || strcmp(table->name, wanted->name)))
        table++;
    const bool fits = wanted->rows <= table->rows && wanted->columns <= table->columns;
    return table->suite && fits ? table : NULL;
}

static double stored_number(size_t index) {
    uint64_t bits = 0;
    for (size_t k = 0; k < sizeof bits; k++)
        bits |= (uint64_t)(unsigned char)cec_number_bytes[k][index] << 8 * k;
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* Copies the table's numbers into the excerpt, or else says whether it holds them already. */
static bool match(const cec_table *table, const cec_excerpt *e, bool copy) {
    size_t next = table->first;
    for (int i = 0, bit = 0; i < e->rows; i++)
        for (int j = 0; j < table->columns; j++, bit++) {
            const bool is_stored = (unsigned char)table->mask[bit / 8] >> bit % 8 & 1;
            const double entry = is_stored ? stored_number(next++) : 0;
            if (j >= e->columns) continue;
            if (copy) e->values[i * e->columns + j] = entry;
            if (e->values[i * e->columns + j] != entry) return false;
        }
    return true;
}

/* ---- Whose numbers a folder holds. Most suites give their files the same names. ---- */

static bool belongs_to(const cec_suite *suite, const cec_excerpt *read) {
    if (suite->official_checksum) return read->checksum == suite->official_checksum(read->name);
    const cec_table *table = find_table(suite, read);
    return table && match(table, read, false);
}

static const cec_suite *owner_of(const cec_excerpt *read) {
    const cec_suite *suite;
    for (size_t i = 0; (suite = cec_suite_at(i)); i++)
        if (suite->data_folder && belongs_to(suite, read)) break;
    return suite;
}

/* Returns the suite whose file of this name starts with the folder's numbers, or NULL. */
static const cec_suite *owner_by(const cec_builder *b, const char *name) {
    cec_builder quiet = *b;
    quiet.error = NULL;
    cec_excerpt start = {.name = name, .rows = 1, .columns = 2, .values = (double[2]){0}};
    return cec_read_data_file(&quiet, &start) ? owner_of(&start) : NULL;
}

/* Returns the other suite that an unreadable or unfamiliar file seems to belong to, or NULL. */
static const cec_suite *other_owner(const cec_builder *b, const cec_excerpt *e, bool was_read) {
    /* These files differ in every suite. The second is CEC 2013's, which may share a folder.
     */
    static const char *const marks[] = {"shift_data_2", "shift_data"};
    const bool own = find_table(b->suite, &(cec_excerpt){.name = marks[1]}) != NULL;
    const cec_suite *owner = owner_by(b, marks[own]);
    if (!owner && !was_read) owner = owner_by(b, marks[!own]);
    /* One folder may have been copied over another. */
    if (was_read && (!owner || owner == b->suite)) owner = owner_of(e);
    return owner == b->suite ? NULL : owner;
}

static bool read_from_folder(cec_builder *b, cec_excerpt *e) {
    const bool was_read = cec_read_data_file(b, e);
    if (was_read && belongs_to(b->suite, e)) return true;
    const cec_suite *suite = b->suite, *other = other_owner(b, e, was_read);
    if (other)
        return FAIL(b, CEC_ERROR_BAD_DATA,
                    "%.700s holds the numbers of %s, where %s needs those of %s: put that suite's "
                    "%s in its place, or rename it (or drop data_dir) to use %s",
                    b->options.data_dir, other->name, b->entry->info.id, suite->name,
                    suite->data_folder, suite->official_checksum ? "the installed ones" : "ours");
    const bool comparable = suite->official_checksum || find_table(suite, e);
    if (was_read && comparable && b->options.data_dir == cec_official_folder_here)
        return FAIL(b, CEC_ERROR_BAD_DATA, "%s/%s.txt differs from the numbers that we have for %s",
                    suite->data_folder, e->name, suite->name);
    return was_read;
}

/* ---- Shifts, matrices and permutations ---- */

static bool read_official(cec_builder *b, const char *name, int rows, int columns, bool by_line,
                          double *to) {
    cec_excerpt e = {name, rows, columns, by_line, to, 0};
    if (b->options.data_dir) return read_from_folder(b, &e);
    if (b->suite->official_checksum) return cec_read_data_file(b, &e);
    const cec_table *table = find_table(b->suite, &e);
    return table ? match(table, &e, true)
                 : FAIL(b, CEC_ERROR_NO_DATA, "this build lacks the table %s", name);
}

/* Writes a name such as "M_3_D10", and leaves out the parts that are 0. */
static void name_file(char *name, const char *prefix, int file_number, int dim) {
    int length = snprintf(name, NAME_SIZE, "%s", prefix);
    if (file_number) length += snprintf(name + length, NAME_SIZE - length, "_%d", file_number);
    if (dim) snprintf(name + length, NAME_SIZE - length, "_D%d", dim);
}

enum { SHIFTS = 1, MATRICES, PERMUTATIONS };

/* A function's settings share their numbers, so that they differ only as their switches say. */
static void start_drawing(cec_builder *b, int what) {
    if (!b->suite->switches) return;
    cec_builder first = *b;
    first.entry = &b->suite->entries[(b->number - 1) << b->suite->switches];
    first.random_state = what;
    cec_seed_instance(&first);
    b->random_state = first.random_state;
}

static void add_to_checksum(cec_builder *b, const double *values, size_t count) {
    b->problem->checksum = cec_checksum(b->problem->checksum, values, count);
}

const double *cec_load_table(cec_builder *b, const char *name, int rows, int columns) {
    double *table = cec_allocate(b, rows * columns, sizeof *table);
    if (!table || !read_official(b, name, rows, columns, false, table)) return NULL;
    /* A file may write 0 as -0, and must still have the checksum of the built-in table. */
    for (int i = 0; i < rows * columns; i++)
        if (table[i] == 0) table[i] = 0;
    add_to_checksum(b, table, rows * columns);
    return table;
}

bool cec_load_shifts(cec_builder *b, int file_number, int components, cec_interval range) {
    const int dim = b->dim, rows = file_number ? components : 1; /* a shared file is one stream */
    double *shifts = cec_allocate(b, components * dim, sizeof *shifts);
    if (!shifts) return false;
    char name[NAME_SIZE];
    name_file(name, "shift_data", file_number, 0);
    if (!b->options.instance &&
        !read_official(b, name, rows, components / rows * dim, rows > 1, shifts))
        return false;
    start_drawing(b, SHIFTS);
    for (int k = 0; b->options.instance && k < components; k++)
        cec_draw_shift(b, range, shifts + k * dim);
    b->problem->model.shift[0] = shifts;
    add_to_checksum(b, shifts, components * dim);
    return true;
}

static void arrange(const int *order, bool transposed, int dim, const double *from, double *to) {
    for (int i = 0; i < dim; i++) {
        const int row = order ? order[i] : i;
        for (int j = 0; j < dim; j++)
            to[i * dim + j] = transposed ? from[j * dim + row] : from[row * dim + j];
    }
}

bool cec_load_matrices(cec_builder *b, cec_matrix_spec spec) {
    const int dim = b->dim;
    const size_t size = (size_t)dim * dim;
    double *arranged = calloc((spec.components + 1) * size, sizeof *arranged);
    if (!arranged) return FAIL(b, CEC_ERROR_MEMORY, "out of memory");
    double *given = arranged + size;
    char name[NAME_SIZE];
    name_file(name, spec.prefix, spec.file_number, dim);
    bool ok = spec.identity || b->options.instance ||
              read_official(b, name, spec.components * dim, dim, false, given);
    start_drawing(b, MATRICES);
    for (int k = 0; ok && k < spec.components; k++, given += size) {
        const int *order = spec.row_orders ? spec.row_orders + k * dim : NULL;
        if (spec.identity)
            for (int i = 0; i < dim; i++) given[i * dim + i] = 1;
        else if (b->options.instance)
            cec_draw_matrix(b, &spec, order, spec.block_sizes[k], given);
        arrange(order, spec.transposed, dim, given, arranged);
        add_to_checksum(b, arranged, size);
        ok = cec_prepare_matrix(b, &spec.to[k], arranged);
    }
    free(arranged);
    return ok;
}

static bool to_permutation(const double *numbers, int dim, int *order) {
    bool seen[CEC_MAX_DIM] = {false};
    for (int i = 0; i < dim; i++) {
        order[i] = numbers[i] >= 1 && numbers[i] <= dim ? (int)numbers[i] - 1 : -1;
        if (order[i] < 0 || order[i] + 1 != numbers[i] || seen[order[i]]) return false;
        seen[order[i]] = true;
    }
    return true;
}

const int *cec_load_permutations(cec_builder *b, int file_number, int components) {
    const int dim = b->dim;
    int *orders = cec_allocate(b, components * dim, sizeof *orders);
    double *numbers = cec_allocate(b, components * dim, sizeof *numbers);
    char name[NAME_SIZE];
    name_file(name, "shuffle_data", file_number, dim);
    if (!orders || !numbers ||
        !(b->options.instance || read_official(b, name, components, dim, false, numbers)))
        return NULL;
    start_drawing(b, PERMUTATIONS);
    for (int k = 0; k < components; k++) {
        if (b->options.instance) {
            cec_draw_permutation(b, orders + k * dim);
        } else if (!to_permutation(numbers + k * dim, dim, orders + k * dim)) {
            (void)FAIL(b, CEC_ERROR_BAD_DATA, "%s.txt in %s is not a permutation of 1 to %d", name,
                       b->options.data_dir, dim);
            return NULL;
        }
    }
    return orders;
}
