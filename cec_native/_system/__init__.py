"""What the package needs from the operating system.

`_posix` and `_windows` define the same public names, and this module offers those of the system in
use. The first says what each name is for, and the second why Windows needs something else.
"""

import sys

if sys.platform == "win32":
    from ._windows import *  # noqa: F403
else:
    from ._posix import *  # noqa: F403
