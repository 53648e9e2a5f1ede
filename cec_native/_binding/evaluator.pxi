# The base class of problems and runs, which turns arrays into a batch for C.

cdef extern from *:
    """
    /* A named tuple's own constructor is Python code, and slower than most evaluations. */
    static PyObject *new_triple(PyObject *type, PyObject *a, PyObject *b, PyObject *c) {
        PyObject *triple = ((PyTypeObject *)type)->tp_alloc((PyTypeObject *)type, 3);
        if (!triple) return NULL;
        PyTuple_SET_ITEM(triple, 0, Py_NewRef(a));
        PyTuple_SET_ITEM(triple, 1, Py_NewRef(b));
        PyTuple_SET_ITEM(triple, 2, Py_NewRef(c));
    #if PY_VERSION_HEX >= 0x030E0000
        ((PyTupleObject *)triple)->ob_hash = -1;
    #endif
        return triple;
    }

    /* Whether only the list holds its item, and nobody has changed the item's shape or flags. */
    static int is_idle(PyObject *list, Py_ssize_t index, npy_intp length) {
        PyArrayObject *vector = (PyArrayObject *)PyList_GET_ITEM(list, index);
        return Py_REFCNT(vector) == 1 && !((PyArrayObject_fields *)vector)->weakreflist &&
               PyArray_NDIM(vector) == 1 && PyArray_DIM(vector, 0) == length &&
               PyArray_TYPE(vector) == NPY_DOUBLE && PyArray_ISCARRAY(vector) &&
               PyArray_CHKFLAGS(vector, NPY_ARRAY_OWNDATA);
    }
    """
    object new_triple(object type, object a, object b, object c)
    bint is_idle(list vectors, Py_ssize_t index, cnp.npy_intp length)


cdef object evaluation_type = Evaluation


cdef struct Batch:
    Py_ssize_t n
    const double *x
    double *f
    double *g  # This is NULL where only the objective is wanted.
    double *h


cdef inline cnp.ndarray spare_vector(list recent, int length):
    """Reuse a recent vector that the caller has let go of, as `zip` does with its tuples.

    Making an array costs more than evaluating most points does.
    """
    cdef Py_ssize_t index
    for index in range(len(recent)):
        if is_idle(recent, index, length):
            return <cnp.ndarray>recent[index]
    vector = new_array(1, length, 0)
    if len(recent) == 2:  # In a loop, the last result is still held while the next is made.
        del recent[0]
    recent.append(vector)
    return vector


cdef class Evaluator:
    """The two calls that a problem and a run have in common."""

    cdef readonly str id
    cdef readonly int dim, n_ineq, n_eq
    cdef readonly cnp.ndarray lower, upper
    cdef readonly bint bounded
    cdef list recent_g, recent_h
    cdef object __weakref__

    def __cinit__(self):
        self.recent_g, self.recent_h = [], []
        self.bounded = True

    cdef int compute(self, Batch batch) except -1:
        raise TypeError(f"this {type(self).__name__} was never initialised")

    cdef evaluation(self, cnp.ndarray points, out):
        cdef bint single = cnp.PyArray_NDIM(points) == 1
        cdef Py_ssize_t n = 1 if single else cnp.PyArray_DIM(points, 0)
        cdef double value = 0
        cdef double *to_f = &value
        cdef cnp.ndarray f = None, g, h
        if out is not None:
            f, g, h = callers_outputs(out, points, -1 if single else n, self.n_ineq, self.n_eq)
        elif single:
            g, h = spare_vector(self.recent_g, self.n_ineq), spare_vector(self.recent_h, self.n_eq)
        else:
            f, g, h = new_array(1, n, 0), new_array(2, n, self.n_ineq), new_array(2, n, self.n_eq)
        if f is not None:
            to_f = doubles(f)
        self.compute(Batch(n, doubles(points), to_f, doubles(g), doubles(h)))
        if single:
            return new_triple(evaluation_type, to_f[0], g, h)
        return new_triple(evaluation_type, f, g, h)

    @property
    def bounds(self):
        """The box as a new array (D, 2), with a variable's lower and upper bound in each row."""
        return np.column_stack([self.lower, self.upper])

    def evaluate(self, x, out=None):
        """evaluate(x, out=None)

        Return the objective and constraints of a point (D,) or a population (N, D), as (f, g, h).

        `out` is three float64 arrays to write into, of shapes (N,), (N, n_ineq) and (N, n_eq).
        """
        return self.evaluation(as_points(x, self.dim), out)

    def __call__(self, x):
        """Return the objective: a float for a point (D,), an array for a population (N, D)."""
        cdef cnp.ndarray points = as_points(x, self.dim), f
        cdef double value = 0
        if cnp.PyArray_NDIM(points) == 1:
            self.compute(Batch(1, doubles(points), &value, NULL, NULL))
            return value
        f = new_array(1, cnp.PyArray_DIM(points, 0), 0)
        self.compute(Batch(cnp.PyArray_DIM(f, 0), doubles(points), doubles(f), NULL, NULL))
        return f
