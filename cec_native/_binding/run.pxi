BOXES = ("relaxable", "unrelaxable", "none")

cdef enum:
    MOST_CALLS_AFTER_THE_END = 10000
    EVALUATIONS_BETWEEN_SIGNALS = 1024

# A forked child has a copy of each run. Comparing this count is cheaper than asking for the pid.
cdef int64_t forks = 0


def _count_fork():
    global forks
    forks += 1


if hasattr(os, "register_at_fork"):  # Windows cannot fork
    os.register_at_fork(after_in_child=_count_fork)


cdef class Run(Evaluator):
    """Run(problem, budget, *, box="relaxable", stop_error=None, seed=0, ...)

    A problem with a budget, as an algorithm sees it. It has the problem's calls, sizes and bounds,
    counts each point as one evaluation, remembers the best, and does not reveal the optimum.

    A call that goes past the end counts its points up to there, and raises `RunFinished`. An
    exception from the functions of a problem that `define` made ends the run too.

    Parameters
    ----------
    problem
        What is evaluated.
    budget
        The number of evaluations after which the run ends.
    box
        What becomes of a point outside the bounds. "relaxable": it is evaluated, but never becomes
        the best. "unrelaxable": its values are NaN. "none": it is a point like any other, as it
        always is where the problem is not `bounded`.
    stop_error
        The run also ends at a feasible point with ``f - f_best`` below this.
    seed
        A noisy problem's noise follows from this and the evaluation's number alone.
    checkpoints, error_targets, violation_targets
        What a protocol has the run record. `benchmark` sets them.

    Attributes
    ----------
    id : str
        The problem's full name.
    dim, n_ineq, n_eq : int
        The numbers of variables, inequalities and equalities.
    lower, upper : numpy.ndarray
        The corners of the box. They are read-only.
    bounded : bool
        False if those two are only where to start, and the search must go beyond them.
    budget : int
        The number of evaluations that the run began with.
    """

    cdef cec_run *handle
    cdef Problem problem
    cdef readonly int64_t budget
    cdef size_t n_checkpoints, n_error_targets, n_violation_targets
    cdef int64_t forks_at_start, held_back, refusals
    cdef readonly bint _gave_constraints
    cdef readonly object _problem_error
    cdef object interruption  # The exception that ended a C function's use of the run.

    def __init__(
        self,
        Problem problem not None,
        budget,
        *,
        box="relaxable",
        stop_error=None,
        seed=0,
        checkpoints=(),
        error_targets=(),
        violation_targets=(),
    ):
        if self.handle:
            raise TypeError("a run cannot be started again")
        cdef cnp.ndarray moments = np.array(
            [whole_number(count, "a checkpoint", 0, 2**62) for count in checkpoints], np.int64
        )
        cdef cnp.ndarray errors = as_doubles(error_targets, "error_targets")
        cdef cnp.ndarray violations = as_doubles(violation_targets, "violation_targets")
        cdef cec_run_options options
        memset(&options, 0, sizeof(options))
        options.budget = self.budget = whole_number(budget, "budget", 1, 2**62)
        options.box = <cec_box>choice(box, "box", BOXES)
        options.stop_error = 0 if stop_error is None else stop_error
        options.seed = whole_number(seed, "seed", 0, 2**63 - 1)
        options.checkpoints = <int64_t *>cnp.PyArray_DATA(moments)
        options.n_checkpoints = self.n_checkpoints = moments.size
        options.error_targets = doubles(errors)
        options.n_error_targets = self.n_error_targets = errors.size
        options.violation_targets = doubles(violations)
        options.n_violation_targets = self.n_violation_targets = violations.size
        if options.box == CEC_BOX_UNRELAXABLE and isinstance(problem, ForeignProblem):
            problem = problem._inside_box_only()
        cdef cec_error error
        check(cec_run_create(&self.handle, problem.handle, &options, &error), &error)
        self.problem, self.id, self.dim = problem, problem.id, problem.dim
        self.n_ineq, self.n_eq = problem.n_ineq, problem.n_eq
        self.lower, self.upper, self.bounded = problem.lower, problem.upper, problem.bounded
        self.forks_at_start = forks

    def __dealloc__(self):
        cec_run_destroy(self.handle)

    cdef cec_run *started(self) except NULL:
        if not self.handle:
            raise TypeError("this run was never initialised")
        return self.handle

    cdef inline int64_t allowance(self) except -1:
        """Return how many evaluations may be made now."""
        cdef int64_t left = cec_run_remaining(self.started())
        if self.forks_at_start != forks:
            raise ValueError(OTHER_PROCESS)
        return left if left > self.held_back and self._problem_error is None else 0

    cdef finish(self):
        self.refusals += 1
        kind = RunFinished if self.refusals <= MOST_CALLS_AFTER_THE_END else RunOverdue
        raise kind(f"the run on {self.id} ended after {self.evaluations} evaluations")

    cdef int compute(self, Batch batch) except -1:
        cdef Py_ssize_t wanted = batch.n
        cdef cnp.ndarray spare
        batch.n = min(wanted, self.allowance())
        if batch.g:
            self._gave_constraints = True
        else:  # The best point depends on the constraints, asked for or not.
            spare = new_array(1, batch.n * (self.n_ineq + self.n_eq), 0)
            batch.g = doubles(spare)
            batch.h = batch.g + batch.n * self.n_ineq
        try:
            if cec_has_noise(self.problem.handle):  # The GIL keeps the evaluations in order.
                cec_run_compute(self.handle, batch.n, batch.x, batch.f, batch.g, batch.h)
            else:
                self.problem.compute(batch)
        except (Exception, SystemExit) as error:
            self._problem_error = error  # The algorithm may catch it, and must not go on.
            raise
        # This holds the GIL, so that threads may share a run.
        batch.n = cec_run_count(self.handle, batch.n, batch.x, batch.f, batch.g, batch.h)
        if batch.n < wanted:
            self.finish()
        return 0

    def _spend(self, evaluations):
        """Charge for evaluations that offer no point."""
        cdef int64_t count = whole_number(evaluations, "evaluations", 0, 2**62)
        if not self.allowance() or not cec_run_spend(self.handle, count):
            self.finish()

    def _cut(self, evaluations):
        """End the run at the first call after this many evaluations, unseen by the algorithm."""
        self.held_back = max(0, self.budget - evaluations)

    @property
    def evaluations(self):
        """The number of evaluations that have been used."""
        return cec_run_evaluations(self.started())

    @property
    def remaining(self):
        """The number of evaluations that are left, which is 0 once the run has ended."""
        if self.refusals or self._problem_error is not None:
            return 0
        return cec_run_remaining(self.started())

    @property
    def best_x(self):
        """A copy of the best point so far, or None."""
        cdef const double *x = cec_run_best_x(self.started())
        return frozen_copy(x, self.dim).copy() if x else None

    @property
    def best_f(self):
        """The objective at `best_x`, or NaN."""
        return cec_run_best(self.started()).f

    @property
    def best_violation(self):
        """The mean violation at `best_x`, or NaN."""
        self._gave_constraints = True
        return cec_run_best(self.started()).violation

    def __reduce__(self):
        raise TypeError(f"a copied or pickled run's evaluations would not count: {OTHER_PROCESS}")

    def __repr__(self):
        return f"<Run on {self.id}, dim={self.dim}: {self.evaluations} of {self.budget} used>"


def run_log(Run run not None):
    """Return what the protocol records. As a method, this would show algorithms the optimum."""
    cdef cec_run *handle = run.started()
    # An index past the last checkpoint gives the final best.
    rows = [cec_run_checkpoint(handle, i) for i in range(run.n_checkpoints + 1)]
    log = {field: np.array([row[field] for row in rows]) for field in rows[0]}
    log["path"] = cec_run_path(handle)
    log["first_feasible"] = cec_run_first_feasible(handle)
    log["error_hits"] = np.array(
        [cec_run_error_hit(handle, i) for i in range(run.n_error_targets)], np.int64
    )
    log["violation_hits"] = np.array(
        [cec_run_violation_hit(handle, i) for i in range(run.n_violation_targets)], np.int64
    )
    return log


def run_image(Run run not None):
    """Return the run's bookkeeping as bytes, in which a recorded program can count."""
    return (<char *>run.started())[:cec_run_size(run.handle)]


def restore_run(Run run not None, bytes image not None):
    """Take over what was counted in an image of a run with the same options."""
    if not cec_run_restore(run.started(), <char *>image, len(image)):
        raise ValueError("it is damaged, or was made under other options")


cdef c_bool evaluate_in_python(
    void *lent, size_t n, const double *x, double *f, double *g, double *h
) noexcept with gil:
    """Make a C function's call as a Python algorithm would. No exception may pass through C."""
    cdef Run run = <Run>lent
    cdef cnp.ndarray points
    try:
        PyErr_CheckSignals()
        if type(run) is Run:
            run.compute(Batch(n, x, f, g, h))
        else:
            points = new_array(2, n, run.dim)
            memcpy(doubles(points), x, cnp.PyArray_NBYTES(points))
            values = run.evaluate(points)
            memcpy(f, doubles(values.f), n * sizeof(double))
            memcpy(g, doubles(values.g), n * run.n_ineq * sizeof(double))
            memcpy(h, doubles(values.h), n * run.n_eq * sizeof(double))
        return True
    except RunFinished:
        pass
    except BaseException as error:
        run.interruption = error
    return False


def lend_run(Run run not None, uintptr_t address, uint64_t seed, dict parameters not None):
    """Call a `cec_algorithm`. Return its status, whether `_cut` ended it, and unread parameters."""
    cdef cec_run *handle = run.started()
    cdef cec_loan loan = cec_loan(NULL, evaluate_in_python, <void *>run, 1)
    if type(run) is Run and not isinstance(run.problem, ForeignProblem):
        loan.period = EVALUATIONS_BETWEEN_SIGNALS  # Python is needed only to hear Ctrl-C.
    run.allowance()  # This refuses a forked copy of the run.
    run._gave_constraints = True  # A C function may read them unseen.
    names = [c_text(name) for name in parameters]
    cdef cec_parameter *listed = <cec_parameter *>calloc(len(names) + 1, sizeof(cec_parameter))
    if not listed:
        raise MemoryError
    loan.parameters = listed
    cdef c_bool was_cut = False
    cdef int status
    try:
        for i, value in enumerate(parameters.values()):
            listed[i].name, listed[i].value = <bytes>names[i], value
        with nogil:
            srand(<unsigned>seed)
            status = cec_run_lend(
                handle, <cec_algorithm *>address, seed, &loan, run.held_back, &was_cut
            )
            fflush(NULL)
        error, run.interruption = run.interruption, None
        if error is not None:
            raise error
        unread = [name for i, name in enumerate(parameters) if not listed[i].was_read]
        return status, was_cut, unread
    finally:
        free(listed)
