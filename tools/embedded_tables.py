"""Writes the archives of data/ as C, in the form that csrc/engine/numbers.h describes."""

from collections.abc import Collection
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parent.parent / "data"
_ESCAPED = [f"\\{byte:o}" for byte in range(256)]


def _literal(data: bytes) -> str:
    """Return a C string literal, which compiles many times faster than a list of numbers."""
    lines = (data[start : start + 1000] for start in range(0, len(data), 1000))
    return "\n".join('"' + "".join(map(_ESCAPED.__getitem__, line)) + '"' for line in lines)


def source(without: Collection[str] = ()) -> str:
    """`without` names suites to leave out."""
    numbers, entries = bytearray(), []
    # Later suites took many tables from earlier ones, so equal tables are stored once.
    starts: dict[bytes, int] = {}
    for archive in sorted(DATA.glob("*.npz")):
        if archive.stem in without:
            continue
        with np.load(archive) as tables:
            for name, table in tables.items():
                values = table[table != 0].astype("<f8").tobytes()
                if values not in starts:
                    starts[values] = len(numbers) // 8
                    numbers += values
                mask = _literal(np.packbits(table != 0, bitorder="little").tobytes())
                shape = ", ".join(map(str, table.shape))
                entries.append(
                    f'{{"{archive.stem}", "{name}", {shape}, {mask}, {starts[values]}}},'
                )
    return "\n".join(
        [
            '#include "engine/numbers.h"',
            '#pragma GCC diagnostic ignored "-Woverlength-strings"',
            "const cec_table cec_tables[] = {",
            *entries,
            "{0}};",
            "const char *const cec_number_bytes[] = {",
            ",\n".join(_literal(bytes(numbers[k::8])) for k in range(8)),
            "};\n",
        ]
    )
