/* Options for callers that cannot pass any: the organisers' entry points, in C and in Matlab. */
#include <string.h>

#include "compat/entry_points.h"
#include "engine/numbers.h"
#include "system/system.h"

/* Returns the index of the variable's value among `count` names, or -1. */
static int choice(const char *variable, const char *const *names, int count, cec_error *error) {
    char buffer[CEC_TEXT_SIZE];
    const char *value = cec_getenv(variable, buffer);
    for (int i = 0; i < count; i++)
        if (!*value || !strcmp(value, names[i])) return i;
    cec_fail(error, CEC_ERROR_ARGUMENT, "%s is '%.40s', not '%s' or '%s'%s%s%s", variable, value,
             names[0], names[1], count > 2 ? " or '" : "", count > 2 ? names[2] : "",
             count > 2 ? "'" : "");
    return -1;
}

cec_status cec_options_from_environment(const char *id, cec_options *options, cec_error *error) {
    static const char *const modes[] = {"exact", "fast"}, *const revisions[] = CEC_REVISION_NAMES;
    const int mode = choice("CEC_NATIVE_MODE", modes, COUNT_OF(modes), error);
    const int earlier = cec_earlier_revision(id);
    const int revision =
        earlier ? choice("CEC_NATIVE_REVISION", revisions, COUNT_OF(revisions), error) : 0;
    static const char *const switches[] = {"on", "off"};
    const bool is_noisy = cec_has_trait(cec_catalog_find(id), CEC_NOISY);
    const int noiseless = is_noisy ? choice("CEC_NATIVE_NOISE", switches, 2, error) : 0;
    /* One program may run two suites, and another suite's revision says nothing of this one. */
    *options = (cec_options){.mode = (cec_mode)mode,
                             .revision = revision == earlier ? (cec_revision)earlier : CEC_CURRENT,
                             .noiseless = noiseless > 0};
    return mode < 0 || revision < 0 || noiseless < 0 ? CEC_ERROR_ARGUMENT : CEC_OK;
}

cec_status cec_problem_create_here(cec_problem **problem, const char *id, int dim,
                                   cec_options options, cec_error *error) {
    const char *folder = cec_data_folder(id);
    if (!folder || !cec_is_folder(folder))
        return cec_problem_create(problem, id, dim, &options, error);
    cec_error notice;
    options.data_dir = cec_official_folder_here;
    cec_status result = cec_problem_create(problem, id, dim, &options, &notice);
    options.data_dir = folder;
    if (result != CEC_OK) result = cec_problem_create(problem, id, dim, &options, error);
    if (result == CEC_OK) *error = notice;
    return result;
}
