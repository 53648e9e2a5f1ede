/* cec_next_run and cec_end_run, which mark a run's start and end for `cec-native record`. The
 * file's name decides which of the two it is. */
#include <string.h>

#include "recorder.h"

void mexFunction(int n_outputs, mxArray *outputs[], int n_inputs, const mxArray *inputs[]) {
    const char *name = strcmp(mexFunctionName(), "cec_end_run") ? "cec_next_run" : "cec_end_run";
    if (n_inputs || n_outputs) mexErrMsgIdAndTxt("cec_native:input", "usage: %s()", name);
    void (*mark)(void);
    *(void **)&mark = find_in_recorder(name);
    if (mark) mark();
}
