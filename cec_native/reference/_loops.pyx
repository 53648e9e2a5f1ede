# cython: language_level=3, boundscheck=False, wraparound=False
"""Loops that call the organisers' entry points on a population, without the GIL."""

cimport numpy as cnp
from libc.stdlib cimport free, malloc

cnp.import_array()

cdef extern from *:
    """
    /* The CEC 2017 and 2020 programs leave these for their caller to define. */
    #ifdef _WIN32
    #define EXPORTED __declspec(dllexport)
    #else
    #define EXPORTED __attribute__((visibility("default")))
    #endif
    EXPORTED double *OShift, *M, *M1, *M2, *y, *z, *z1, *z2, *x_bound;
    EXPORTED int *SS;
    EXPORTED int ini_flag, n_flag, func_flag, f5_flag;
    """

ctypedef void (*point_function)(
    const double *, double *, double *, double *, int, int, int, int
) noexcept nogil
ctypedef void (*constrained_function)(
    const double *, double *, double *, double *, int, int, int
) noexcept nogil
ctypedef void (*objective_function)(const double *, double *, int, int, int) noexcept nogil

cdef enum:
    # The programs index with `int`, which a whole population could overflow.
    CHUNK = 4096


cdef double *doubles(cnp.ndarray array) except NULL:
    """Return an array's data. Typed memoryviews would take ten seconds longer to build."""
    if cnp.PyArray_TYPE(array) != cnp.NPY_DOUBLE or not cnp.PyArray_ISCARRAY(array):
        raise TypeError("the arrays must be writable, C-contiguous and of float64")
    return <double *>cnp.PyArray_DATA(array)


def by_point(size_t address, number, x, f, g, h):
    """Call a problem's own function once for each point, as in CEC 2006 and 2010."""
    cdef point_function function = <point_function>address
    cdef double *xs = doubles(x)
    cdef double *fs = doubles(f)
    cdef double *gs = doubles(g)
    cdef double *hs = doubles(h)
    cdef int dim = x.shape[1], ng = g.shape[1], nh = h.shape[1]
    cdef double unused[64]
    cdef Py_ssize_t i, n = len(x)
    with nogil:
        for i in range(n):
            function(
                xs + i * dim, fs + i, gs + i * ng if ng else unused, hs + i * nh if nh else unused,
                dim, 1, ng, nh,
            )


def constrained(size_t address, int number, x, f, g, h):
    """Call CEC 2017's function, which writes one 0 a point where a problem has no g, or no h."""
    cdef constrained_function function = <constrained_function>address
    cdef double *xs = doubles(x)
    cdef double *fs = doubles(f)
    cdef double *gs = doubles(g)
    cdef double *hs = doubles(h)
    cdef int dim = x.shape[1], ng = g.shape[1], nh = h.shape[1]
    cdef Py_ssize_t i = 0, n = len(x)
    cdef double *unused = <double *>malloc(CHUNK * sizeof(double))
    if unused == NULL:
        raise MemoryError
    with nogil:
        while i < n:
            function(
                xs + i * dim, fs + i, gs + i * ng if ng else unused, hs + i * nh if nh else unused,
                dim, min(n - i, CHUNK), number,
            )
            i += CHUNK
    free(unused)


def objective(size_t address, int number, x, f, g, h):
    """Call the function of a bound-constrained suite, which gives only the objective."""
    cdef objective_function function = <objective_function>address
    cdef double *xs = doubles(x)
    cdef double *fs = doubles(f)
    cdef int dim = x.shape[1]
    cdef Py_ssize_t i = 0, n = len(x)
    with nogil:
        while i < n:
            function(xs + i * dim, fs + i, dim, min(n - i, CHUNK), number)
            i += CHUNK
