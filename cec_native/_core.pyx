# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False, cdivision=True
"""The binding of libcec. Its parts are in _binding/."""

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport NAN, isnan
from libc.stdint cimport int64_t, uint64_t, uintptr_t
from libc.stdio cimport fflush
from libc.stdlib cimport calloc, free, srand
from libc.string cimport memcpy, memset

from cec_native.libcec cimport *

import operator
import os

import numpy as np

from .errors import OTHER_PROCESS, DataError, RunFinished, RunOverdue
from .evaluation import Evaluation

cnp.import_array()


# These are not in cec.h. tools/forwarders.py lists the private functions that we may call.
cdef extern from "engine/run.h" nogil:
    enum: CEC_MAX_DIM

    ctypedef struct cec_model:
        const void *own

    ctypedef struct problem_fields "struct cec_problem":
        cec_model model
        void *point
        double *lower
        double *upper
        double f_best
        uint64_t checksum

    cec_problem *cec_problem_blank(int dim, int n_ineq, int n_eq)
    cec_revision cec_earlier_revision(const char *id)
    const char *cec_data_folder(const char *id)
    const char *cec_shortcut_obstacle(const char *code_path)
    bint cec_data_home(char *folder, size_t size)
    const char *cec_available_code_path(size_t index)
    bint cec_has_noise(const cec_problem *problem)
    void cec_run_compute(const cec_run *run, size_t n, const double *x, double *f, double *g,
                         double *h)
    size_t cec_run_count(cec_run *run, size_t n, const double *x, double *f, double *g, double *h)
    bint cec_run_spend(cec_run *run, int64_t evaluations)
    uint64_t cec_run_path(const cec_run *run)
    size_t cec_run_size(const cec_run *run)
    bint cec_run_restore(cec_run *run, const void *copy, size_t size)

    ctypedef bint c_bool "bool"

    ctypedef struct cec_parameter:
        const char *name
        double value
        c_bool was_read

    ctypedef c_bool cec_callback(void *context, size_t n, const double *x, double *f, double *g,
                                 double *h) noexcept

    ctypedef struct cec_loan:
        cec_parameter *parameters
        cec_callback *evaluate
        void *context
        int64_t period

    int cec_run_lend(cec_run *run, cec_algorithm *algorithm, uint64_t seed,
                     const cec_loan *loan, int64_t held_back, c_bool *was_cut)


cdef extern from "suites/cec2019/extended.h":
    bint CEC_HAS_EXTENDED


include "_binding/arguments.pxi"
include "_binding/arrays.pxi"
include "_binding/evaluator.pxi"
include "_binding/library.pxi"
include "_binding/problem.pxi"
include "_binding/components.pxi"
include "_binding/run.pxi"
include "_binding/algorithms.pxi"
