"""Other people's results, read with an account of every file, column and row.

`_discovery` sorts a source's files into each algorithm's `RawResults`. Once the competition is
settled, `_submissions` or `_table_sources` fills a `Reading` with a matrix for each problem.
`_value_checks` turns its values into errors, and `_run_records` makes run records.
"""

from ._imported_results import ImportedResults, import_results

__all__ = ["ImportedResults", "import_results"]
