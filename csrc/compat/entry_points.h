/* What the drop-in library and the MEX functions share: the organisers' names, and their ways. */
#ifndef CEC_ENTRY_POINTS_H
#define CEC_ENTRY_POINTS_H

#include <stdbool.h>

#include "cec.h"

/* The functions of an objective alone: the C name, its length for the C++ name, the MEX name, and
 * the format of a problem's id. cec_native_mex.m reads this list too. */
#define CEC_OBJECTIVE_FUNCTIONS(X)                                                                 \
    X(test_func, 9, cec13_func, "cec2013/F%d")                                                     \
    X(cec14_test_func, 15, cec14_func, "cec2014/F%d")                                              \
    X(cec17_test_func, 15, cec17_func, "cec2017-bound/F%d")                                        \
    X(cec19_test_func, 15, cec19_func, "cec2019/F%d")                                              \
    X(cec20_test_func, 15, cec20_func, "cec2020/F%d")                                              \
    X(cec21_basic_func, 16, cec21_basic_func, "cec2021/F%d_000")                                   \
    X(cec21_rot_func, 14, cec21_rot_func, "cec2021/F%d_001")                                       \
    X(cec21_shift_func, 16, cec21_shift_func, "cec2021/F%d_010")                                   \
    X(cec21_shift_rot_func, 20, cec21_shift_rot_func, "cec2021/F%d_011")                           \
    X(cec21_bias_func, 15, cec21_bias_func, "cec2021/F%d_100")                                     \
    X(cec21_bias_rot_func, 19, cec21_bias_rot_func, "cec2021/F%d_101")                             \
    X(cec21_bias_shift_func, 21, cec21_bias_shift_func, "cec2021/F%d_110")                         \
    X(cec21_bias_shift_rot_func, 25, cec21_bias_shift_rot_func, "cec2021/F%d_111")                 \
    X(cec22_test_func, 15, cec22_test_func, "cec2022/F%d")

/* From the environment: the mode, the revision of a suite that has two, and any noise. */
cec_status cec_options_from_environment(const char *id, cec_options *options, cec_error *error);

/* As cec_problem_create, with the organisers' data folder if the working directory has one.
 * Success leaves a message too, if that folder's numbers are not the official ones. */
cec_status cec_problem_create_here(cec_problem **problem, const char *id, int dim,
                                   cec_options options, cec_error *error);

/* Under `cec-native record`, a problem with the same values whose evaluations are recorded; else
 * the problem itself. NULL if the caller's CEC_VERSION is not the library's. The drop-in library
 * exports this for the MEX functions. */
typedef const cec_problem *cec_recorder(const cec_problem *problem, const char *language,
                                        const char *version);

/* The organisers' Matlab example for CEC 2010 has these counts wrong, and programs copied them. */
static inline bool are_the_examples_counts(int number, int ng, int nh) {
    if (number == 7 || number == 8) return ng == 0 && nh == 1;
    return (number == 11 || number == 12) && ng == 1 && nh == 0;
}

#endif
