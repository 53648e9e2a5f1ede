"""The exceptions of the package. A bad argument is a plain ValueError or TypeError."""


class DataError(OSError):
    """A suite's numbers are not installed, or a file of them is damaged."""


class RunFinished(Exception):
    """The run has used its budget or reached its final target. The runner catches this."""


class RunOverdue(BaseException):
    """An algorithm keeps catching `RunFinished` and calling again, and must be stopped."""


OTHER_PROCESS = (
    "a run counts evaluations only in the process that made it; evaluate a whole population in "
    "one call there, and use jobs to make several runs at once"
)
