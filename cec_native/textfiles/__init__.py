"""Text files and workbooks, as people and their programs save them, turned into cells and numbers.

Nothing here knows what the numbers mean. A file gives its contents, or a ValueError that names the
line and the cause.
"""

from ._matrices import read_table

__all__ = ["read_table"]
