"""The build compiles what each file of formulas asks for, and only what has changed."""

import sys

import pytest
from support import ROOT, program

sys.path.insert(0, str(ROOT / "tools"))
import code_paths
import native_build
from c_headers import SOURCE, with_included_headers
from code_paths import SCALAR, VECTOR_SETS, Formulas
from toolchain import Toolchain

EVERY_SET = [*VECTOR_SETS, SCALAR]


def formulas(tmp_path, listed, instruction_sets=EVERY_SET):
    source = tmp_path / "formulas.c"
    source.write_text(f"BUILDS({listed})\nKERNEL_TABLE(mine) = {{0}};\n")
    return Formulas(source, instruction_sets)


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ("scalar_exact", ["scalar_exact"]),
        ("scalar", ["scalar_exact", "scalar_fast"]),
        (
            "scalar_exact,\n baseline",
            ["baseline_exact", "baseline_fast", "baseline_fast_point", "scalar_exact"],
        ),
    ],
)
def test_a_file_gets_the_builds_that_it_lists(listed, expected, tmp_path):
    assert [build.name for build in formulas(tmp_path, listed).builds] == expected


def test_the_least_list_serves_both_modes_and_leaves_the_vector_paths_empty(tmp_path):
    file = formulas(tmp_path, "scalar_exact")
    assert file.row(SCALAR).count("cec_kernels_mine_scalar_exact") == len(code_paths.MATHS)
    assert not any("cec_kernels" in file.row(isa) for isa in VECTOR_SETS)


def test_builds_that_the_compiler_cannot_make_are_left_out(tmp_path):
    builds = formulas(tmp_path, "scalar_exact, baseline, avx2", [SCALAR]).builds
    assert [build.name for build in builds] == ["scalar_exact"]


@pytest.mark.parametrize(
    ("listed", "cause"),
    [
        ("scalar, avx3", "lists avx3; the builds are avx512"),
        ("scalar, baseline, avx512_fast", "must list avx2_exact"),
        ("baseline", "must list scalar_exact"),
        ("scalar, baseline_fast", "must list baseline_exact"),
    ],
)
def test_a_bad_list_is_refused(listed, cause, tmp_path):
    with pytest.raises(SystemExit, match=cause):
        formulas(tmp_path, listed)


def test_the_manual_names_every_build():
    manual = (ROOT / "docs/architecture.md").read_text("utf-8")
    for file in code_paths.all_formulas(EVERY_SET):
        assert [build.name for build in file.builds if f"`{build.name}`" not in manual] == []


def test_formulas_do_not_depend_on_the_engines_other_headers():
    headers = with_included_headers(SOURCE / "suites/cec2006/formulas.c")
    assert SOURCE / "lanes/pack.h" in headers
    assert not {SOURCE / "include/cec.h", SOURCE / "suites/cec2010/problems.h"} & set(headers)


@pytest.mark.linux
def test_editing_a_header_rebuilds_only_what_includes_it(tmp_path, monkeypatch):
    files = {
        "inner.h": "",
        "outer.h": '#include "inner.h"\n',
        "user.c": '#include "outer.h"\nint user;\n',
        "other.c": "int other;\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    without = [isa.name for isa in VECTOR_SETS]
    build = native_build.Build(Toolchain([program("cc")], []), tmp_path / "objects", without)
    commands, run = [], native_build.run
    monkeypatch.setattr(native_build, "run", lambda words: (commands.append(words), run(words)))

    def compiled():
        commands.clear()
        sources = [tmp_path / "user.c", tmp_path / "other.c"]
        for source in sources:
            build.compile(native_build.Unit(source))
        return [source.name for source in sources for words in commands if str(source) in words]

    assert compiled() == ["user.c", "other.c"]
    assert compiled() == []
    (tmp_path / "inner.h").write_text("extern int edited;\n")
    assert compiled() == ["user.c"]


@pytest.mark.linux
def test_the_tests_that_run_under_wine_exist():
    """They are chosen by name, and only `make test-windows` would otherwise notice a renaming."""
    from test_windows import USUAL_TESTS

    for file, names in USUAL_TESTS.items():
        source = (ROOT / "tests" / file).read_text("utf-8")
        assert [name for name in names if f"def {name.partition('[')[0]}(" not in source] == []
