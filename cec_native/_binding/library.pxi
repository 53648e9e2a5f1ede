# The library's functions that belong to no problem.

version = cec_version().decode()
HAS_EXTENDED = bool(CEC_HAS_EXTENDED)


cdef dict describe(const cec_info *info):
    dims = []
    while info.dims[len(dims)]:
        dims.append(info.dims[len(dims)])
    least = info.min_instance_dim
    return dict(
        id=info.id.decode(),
        title=info.title.decode(),
        dims=tuple(dims),
        dim_range=(info.min_dim, info.max_dim) if info.min_dim else None,
        instance_dim_range=(least, CEC_MAX_DIM) if least else None,
        n_ineq=info.n_ineq,
        n_eq=info.n_eq,
        separable=bool(info.traits & CEC_SEPARABLE),
        rotated=bool(info.traits & CEC_ROTATED),
        noisy=bool(info.traits & CEC_NOISY),
        bounded=not info.traits & CEC_UNBOUNDED,
        rounded=tuple([info.rounded[i] for i in range(info.n_rounded)]),
    )


def catalog():
    entries = []
    while cec_catalog_entry(len(entries)):
        entries.append(describe(cec_catalog_entry(len(entries))))
    return entries


def find(id):
    """Return the full id of the problem that `id` names, or None."""
    cdef const cec_info *info = cec_catalog_find(c_text(id))
    return info.id.decode() if info else None


def revisions(id):
    """Return the revisions of a problem's suite, the current one first."""
    cdef int earlier = cec_earlier_revision(c_text(id))
    return (REVISIONS[0], REVISIONS[earlier]) if earlier else REVISIONS[:1]


def data_folder(id):
    """Return the organisers' name for the folder of a problem's numbers, if they have one."""
    cdef const char *folder = cec_data_folder(c_text(id))
    return folder.decode() if folder else None


def code_paths():
    """List the code paths that this machine can run, fastest first."""
    names = []
    while cec_available_code_path(len(names)):
        names.append(cec_available_code_path(len(names)).decode())
    return names


def shortcut_obstacle(str code_path):
    """Say why exact mode cannot use its shortcut on this code path, or return None if it can."""
    cdef const char *obstacle = cec_shortcut_obstacle(c_text(code_path))
    return obstacle.decode() if obstacle else None


def data_home():
    """Return the folder in which the library looks for installed data."""
    cdef char folder[4096]
    if not cec_data_home(folder, sizeof(folder)):
        raise DataError("there is no data folder: set CEC_NATIVE_DATA")
    return os.fsdecode(<bytes>folder)


def evaluate_address():
    return <uintptr_t>&cec_evaluate


cdef inline cnp.ndarray plain(values, str name):
    if cnp.PyArray_CheckExact(values) and is_plain(<cnp.ndarray>values):
        return <cnp.ndarray>values
    return as_doubles(values, name)


def violation(f, g, h):
    """Return the mean violation of one evaluated point, or of each of several."""
    cdef cnp.ndarray gs = plain(g, "g"), hs = plain(h, "h"), fs, means
    cdef int ndim = cnp.PyArray_NDIM(gs)
    if not 1 <= ndim <= 2 or cnp.PyArray_NDIM(hs) != ndim:
        raise ValueError("g and h must both be vectors, or both have a row for each point")
    cdef int n_ineq = cnp.PyArray_DIM(gs, ndim - 1), n_eq = cnp.PyArray_DIM(hs, ndim - 1)
    if ndim == 1:
        return cec_violation(f, doubles(gs), n_ineq, doubles(hs), n_eq)
    fs = plain(f, "f")
    cdef Py_ssize_t i, n = cnp.PyArray_SIZE(fs)
    if cnp.PyArray_DIM(gs, 0) != n or cnp.PyArray_DIM(hs, 0) != n:
        raise ValueError("f, g and h must have a row for each point")
    means = new_array(1, n, 0)
    for i in range(n):
        doubles(means)[i] = cec_violation(
            doubles(fs)[i], doubles(gs) + i * n_ineq, n_ineq, doubles(hs) + i * n_eq, n_eq
        )
    return means
