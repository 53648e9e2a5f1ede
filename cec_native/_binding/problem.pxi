MODES = ("exact", "fast")
REVISIONS = ("current", "competition", "original")

cdef enum:
    # These two count coordinates. Below the first, releasing the GIL costs more than it gains.
    GIL_FREE_FROM = 512
    SIGNALS_EVERY = 1 << 22
    LARGEST_INT = 0x7FFFFFFF


cdef class Problem(Evaluator):
    """A benchmark problem at one dimension. `cec_native.problem` and `define` create one.

    Call it for the objective, or use `evaluate` for the constraints too. It is immutable,
    picklable, and safe to share between threads. A noisy problem draws new noise at each call.

    Attributes
    ----------
    id : str
        The full name, such as "cec2006/g01".
    dim, n_ineq, n_eq : int
        The numbers of variables, inequalities and equalities.
    lower, upper : numpy.ndarray
        The corners of the box. They are read-only.
    bounded : bool
        False if those two are only where to start, and the optimum lies outside them.
    f_best : float or None
        The best known value.
    x_best : numpy.ndarray or None
        The best known point.
    mode, threads, revision, data_dir, instance, noise
        The options that it was created with.
    code_path : str
        The instruction set in use.
    """

    cdef cec_problem *handle
    cdef readonly object f_best, x_best, mode, revision, data_dir, code_path
    cdef readonly int threads, instance
    cdef readonly bint noise

    def __init__(
        self, id, dim=None, mode="exact", threads=1, revision="current", data_dir=None, instance=0,
        noise=True,
    ):
        self.refuse_second_init()
        cdef cec_options options
        memset(&options, 0, sizeof(options))
        options.mode = <cec_mode>choice(mode, "mode", MODES)
        options.revision = <cec_revision>choice(revision, "revision", REVISIONS)
        options.threads = whole_number(threads, "threads", 1, 1024)
        options.instance = whole_number(instance, "instance", 0, LARGEST_INT)
        if not isinstance(noise, (bool, np.bool_)):
            raise TypeError(f"noise must be True or False, not {noise!r:.40}")
        options.noiseless = not noise
        if data_dir is not None:
            data_dir = os.path.abspath(os.fsdecode(data_dir))
            folder = os.fsencode(data_dir)
            if b"\0" in folder:
                raise ValueError("data_dir holds a NUL character")
            options.data_dir = folder
        cdef int c_dim = 0 if dim is None else whole_number(dim, "dim", -LARGEST_INT, LARGEST_INT)
        cdef cec_problem *handle
        cdef cec_error error
        if dim is not None and c_dim == 0:
            # To C, 0 means the only dimension. Here it is as unsupported as -1.
            cec_problem_create(&handle, c_text(id), -1, &options, &error)
            raise ValueError(error.message.decode().replace("dimension -1", "dimension 0"))
        check(cec_problem_create(&handle, c_text(id), c_dim, &options, &error), &error)
        self.adopt(handle, cec_problem_info(handle).id.decode())
        self.mode, self.revision = MODES[options.mode], REVISIONS[options.revision]
        self.threads, self.instance, self.data_dir = options.threads, options.instance, data_dir
        self.noise = noise
        self.bounded = not cec_problem_info(handle).traits & CEC_UNBOUNDED
        self.code_path = cec_code_path(handle).decode()
        if cec_x_best(handle):
            self.x_best = frozen_copy(cec_x_best(handle), self.dim)

    cdef refuse_second_init(self):
        if self.handle:
            raise TypeError("a problem is immutable")

    cdef adopt(self, cec_problem *handle, str id):
        self.handle, self.id = handle, id
        self.dim, self.n_ineq, self.n_eq = cec_dim(handle), cec_n_ineq(handle), cec_n_eq(handle)
        self.lower = frozen_copy(cec_lower(handle), self.dim)
        self.upper = frozen_copy(cec_upper(handle), self.dim)
        self.f_best = None if isnan(cec_f_best(handle)) else cec_f_best(handle)

    def __dealloc__(self):
        cec_problem_destroy(self.handle)

    cdef int compute(self, Batch batch) except -1:
        if not self.handle:
            return Evaluator.compute(self, batch)
        if batch.n == 1 or batch.n * self.dim < GIL_FREE_FROM:
            cec_evaluate(self.handle, batch.n, batch.x, batch.f, batch.g, batch.h)
            return 0
        cdef Py_ssize_t count
        while True:
            count = batch.n
            if count * self.dim > SIGNALS_EVERY:  # Ctrl-C must be able to stop a huge batch.
                count = min(count, SIGNALS_EVERY // self.dim * self.threads)
            with nogil:
                cec_evaluate(self.handle, count, batch.x, batch.f, batch.g, batch.h)
            batch.n -= count
            if not batch.n:
                return 0
            PyErr_CheckSignals()
            batch.x += count * self.dim
            batch.f += count
            if batch.g:
                batch.g += count * self.n_ineq
                batch.h += count * self.n_eq

    @property
    def suite(self):
        """The first part of `id`, such as "cec2006"."""
        return self.id.partition("/")[0]

    @property
    def name(self):
        """What follows the suite in `id`, such as "g01"."""
        return self.id.split("/", 1).pop()

    @property
    def data_checksum(self):
        """A digest of the shifts and matrices in use, in hexadecimal."""
        return f"{(<problem_fields *>self.handle).checksum if self.handle else 0:016x}"

    @property
    def address(self):
        """The `cec_problem *` of cec.h, valid while this object lives."""
        return <uintptr_t>self.handle

    cdef tuple arguments(self):
        return (
            self.id, self.dim, self.mode, self.threads, self.revision, self.data_dir, self.instance,
            self.noise,
        )

    def __reduce__(self):
        return Problem, self.arguments()

    def __copy__(self):
        return self

    def __deepcopy__(self, memo):
        return self

    def __eq__(self, other):
        if not isinstance(other, Problem):
            return NotImplemented
        return self.arguments() == (<Problem>other).arguments()

    def __hash__(self):
        return hash(self.arguments())

    def __repr__(self):
        defaults = dict(
            mode="exact", threads=1, revision="current", data_dir=None, instance=0, noise=True
        )
        options = ""
        for name, usual in defaults.items():
            if getattr(self, name) != usual:
                options += f", {name}={getattr(self, name)!r}"
        return f"{type(self).__name__}({self.id!r}, dim={self.dim}{options})"


cdef class ForeignProblem(Problem):
    """A problem whose values come from `fill(x, f, g, h)`, whose arrays have a row per point.

    Where only the objective is wanted, `fill_objective(x, f)` is called instead, if it is given.
    """

    cdef object fill, fill_objective

    def __init__(
        self, id, lower, upper, n_ineq, n_eq, fill, f_best=None, x_best=None, instance=0,
        fill_objective=None,
    ):
        self.refuse_second_init()
        cdef cnp.ndarray low = as_doubles(lower, "lower"), high = as_doubles(upper, "upper")
        cdef int dim = whole_number(low.size, "the dimension", 1, 1 << 20)
        if high.size != dim:
            raise ValueError("lower and upper must have the same length")
        cdef double best = np.nan if f_best is None else f_best
        name = str(id)
        cdef cec_problem *handle = cec_problem_blank(
            dim, whole_number(n_ineq, "n_ineq", 0, 1 << 20), whole_number(n_eq, "n_eq", 0, 1 << 20)
        )
        if not handle:
            raise MemoryError
        memcpy((<problem_fields *>handle).lower, doubles(low), dim * sizeof(double))
        memcpy((<problem_fields *>handle).upper, doubles(high), dim * sizeof(double))
        (<problem_fields *>handle).f_best = best
        self.adopt(handle, name)
        self.fill, self.fill_objective = fill, fill_objective
        self.instance, self.threads, self.noise = instance, 1, True
        self.mode, self.revision, self.code_path = "exact", "current", "foreign"
        if x_best is not None:
            self.x_best = np.frombuffer(as_doubles(x_best, "x_best").tobytes())

    cdef int compute(self, Batch batch) except -1:
        if not batch.n:
            return 0
        # `fill` gets copies: it may write to x, or keep the arrays after the call.
        cdef cnp.ndarray x = new_array(2, batch.n, self.dim), f = nan_array(1, batch.n, 0)
        cdef cnp.ndarray g = nan_array(2, batch.n, self.n_ineq)
        cdef cnp.ndarray h = nan_array(2, batch.n, self.n_eq)
        memcpy(doubles(x), batch.x, cnp.PyArray_NBYTES(x))
        if batch.g or self.fill_objective is None:
            self.fill(x, f, g, h)
        else:
            self.fill_objective(x, f)
        memcpy(batch.f, doubles(f), cnp.PyArray_NBYTES(f))
        if batch.g:
            memcpy(batch.g, doubles(g), cnp.PyArray_NBYTES(g))
            memcpy(batch.h, doubles(h), cnp.PyArray_NBYTES(h))
        return 0

    def _inside_box_only(self):
        """Return what a run evaluates if points outside the box have no values."""
        return self

    @property
    def address(self):
        raise TypeError(f"{self.id} is not evaluated by libcec, so it has no address")

    cdef tuple arguments(self):
        return (<uintptr_t><void *>self,)

    def __reduce__(self):
        return ForeignProblem, (
            self.id, self.lower, self.upper, self.n_ineq, self.n_eq, self.fill, self.f_best,
            self.x_best, self.instance, self.fill_objective,
        )
