# Converting Python's scalars to C's, and C's errors to Python's.

cdef int64_t whole_number(value, str name, int64_t least, int64_t most) except? -1:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {value!r:.80}")
    value = operator.index(value)
    if not least <= value <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return value


cdef int choice(value, str name, tuple choices) except -1:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r:.80}")
    return choices.index(value)


cdef bytes c_text(text):
    """Encode an id for C. Ids are ASCII, so any other character need only fail to match."""
    if not isinstance(text, str):
        raise TypeError(f"a problem's id must be text, such as 'cec2006/g01', not {text!r:.80}")
    return text.replace("\0", "?").encode("ascii", "replace")


cdef check(cec_status status, cec_error *error):
    if status == CEC_OK:
        return
    message = os.fsdecode(<bytes>error.message)
    if status == CEC_ERROR_MEMORY:
        raise MemoryError(message)
    if status == CEC_ERROR_NO_DATA or status == CEC_ERROR_BAD_DATA:
        raise DataError(message)
    raise ValueError(message)
