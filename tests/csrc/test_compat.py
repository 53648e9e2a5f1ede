"""The drop-in library, called from C and C++ in the ways that existing programs call it."""

import functools
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from native_support import (
    LINKINGS,
    OBJECTIVES,
    WITH_OBJECTIVE_FUNCTION,
    Case,
    build,
    case_of,
    config,
    every_problem,
    every_reference_case,
    execute,
    invent_cec2017_data,
    invent_cec2020_data,
    output,
    reference_cases,
    write_built_in_data,
)
from reference_archives import comparable_rows
from support import ROOT, WINDOWS, assert_matches_reference, assert_same_bits, cli

import cec_native as cec
from cec_native import native

LIBRARIES = Path(native.get_library_dir())
UNTOUCHED = -77.25
CALLERS = {
    "c-shared": ("c", [], ["--compat-libs"]),
    "c-static": ("c", [], ["--compat-libs", "--static"]),
    "c++-shared": ("c++", [], ["--compat-libs"]),
    "c++-static": ("c++", [], ["--compat-libs", "--static"]),
    "c++-header": ("c++", ["-DHEADER"], ["--cflags", "--compat-libs"]),
    "dlopen": ("c", ["-DDLOPEN"] if WINDOWS else ["-DDLOPEN", "-ldl"], []),
}
FCNSUITE = "fcnsuite.dll" if WINDOWS else "fcnsuite.so"


def kinds(*names):
    return [
        pytest.param(name, marks=pytest.mark.posix if "static" in name else ()) for name in names
    ]


def request(name, x, *, nx=None, mx=1, ng=0, nh=0, k=0, f=1, g=None, h=None):
    """One call. f, g and h are the arrays' lengths, or None for NULL."""
    outputs = [None if n is None else np.full(n, UNTOUCHED) for n in (f, g, h)]
    arrays = [None if x is None else np.asarray(x, float), *outputs]
    return (name, arrays[0].shape[-1] if nx is None else nx, mx, ng, nh, k), arrays


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("callers")

    @functools.cache
    def caller(kind):
        language, flags, options = CALLERS[kind]
        flags = [*flags, *(config(*options) if options else ())]
        return build(ROOT / "tests/csrc/caller.c", folder / kind, *flags, language=language)

    return caller


@pytest.fixture
def call(built, tmp_path):
    """Make the calls in one process. Gives each one's f, g and h, and the lines of complaint."""

    def call(requests, kind="c-shared", **env):
        if kind == "dlopen":
            shutil.copy(LIBRARIES / FCNSUITE, tmp_path)
        text = bytearray()
        for words, arrays in requests:
            lengths = [-1 if a is None else a.size for a in arrays]
            text += " ".join(map(str, [*words, *lengths])).encode() + b"\n"
            text += b"".join(a.tobytes() for a in arrays if a is not None)
        done = execute(built(kind), input=text, cwd=tmp_path, env=env)
        sizes = [0 if a is None else a.size for _, arrays in requests for a in arrays]
        parts = np.split(np.frombuffer(done.stdout), np.cumsum(sizes)[:-1])
        for (_, (x, *_)), after in zip(requests, parts[::4], strict=True):
            assert x is None or after.tobytes() == x.tobytes()
        answers = [parts[i + 1 : i + 4] for i in range(0, len(parts), 4)]
        return answers, done.stderr.decode().splitlines()

    return call


def calls_of(case):
    """Requests with the values that each must give. Every array has one place to spare."""
    n, ng, nh = len(case.x), case.g.shape[1], case.h.shape[1]
    g, h = case.g, case.h
    if case.suite == "cec2017":
        g, h = (part if part.size else np.zeros((n, 1)) for part in (g, h))
    name = "cec17_test_COP" if case.suite == "cec2017" else case.name
    if case.suite in WITH_OBJECTIVE_FUNCTION:
        name = case.objective_function()
    batches = [slice(0, 1), slice(0, n), slice(0, 0)]
    for rows in batches if name != case.name else (slice(i, i + 1) for i in range(n)):
        x = case.x[rows]
        expected = [np.append(part[rows], UNTOUCHED) for part in (case.f, g, h)]
        lengths = dict(zip("fgh", map(len, expected), strict=True))
        yield request(name, x, mx=len(x), ng=ng, nh=nh, k=case.number, **lengths), expected


def check(call, cases, kind="c-shared", same=assert_same_bits, invented=False, **env):
    for_each = [list(calls_of(case)) for case in cases]
    answers, complaints = call([asked for calls in for_each for asked, _ in calls], kind, **env)
    assert len(complaints) == invented and all("numbers are used" in line for line in complaints)
    answers = iter(answers)
    for case, calls in zip(cases, for_each, strict=True):
        actual = np.concatenate([part for _ in calls for part in next(answers)])
        expected = np.concatenate([part for _, parts in calls for part in parts])
        same(actual, expected, f"{case.suite} {case.label} at D = {case.x.shape[1]}")


@pytest.mark.parametrize("kind", kinds("c-shared", "c++-static"))
def test_every_entry_point_gives_the_reference_values(call, kind, tmp_path, cec2017_folder):
    shutil.copytree(cec2017_folder, tmp_path / "inputData")
    cases = []
    for case in every_reference_case():
        rows = comparable_rows(f"{case.suite}/{case.label}", case.x)
        cases.append(Case(*case[:2], *(part[rows] for part in case[2:])))
    check(call, cases, kind, assert_matches_reference)


@pytest.mark.parametrize("kind", kinds(*CALLERS))
def test_every_entry_point_agrees_with_python(call, kind, tmp_path):
    problems = every_problem(invent_cec2017_data(tmp_path))
    scaled = [cec.problem("g02", 5), cec.problem("g03", 1000)]
    check(call, [case_of(p) for p in [*problems, *scaled, *problems[::-1]]], kind, invented=True)


def test_fast_mode(call, tmp_path):
    data = invent_cec2017_data(tmp_path)
    exact, fast = ([*map(case_of, every_problem(data, mode=mode))] for mode in ("exact", "fast"))
    assert any((a.f != b.f).any() for a, b in zip(exact, fast, strict=True))
    check(call, fast, invented=True, CEC_NATIVE_MODE="fast")
    check(call, exact, invented=True, CEC_NATIVE_MODE="exact", CEC_NATIVE_REVISION="")


def test_the_revision_applies_to_cec2020_alone(call):
    problems = [*cec.suite("cec2020", 15, revision="competition"), cec.problem("g01")]
    problems += [cec.problem(id, 10) for id in ("cec2021/F4", "cec2021/F6")]
    check(call, [*map(case_of, problems)], CEC_NATIVE_REVISION="competition")


def test_the_competition_revision_gives_its_reference_values(call):
    cases = reference_cases("cec2020-competition")
    check(call, cases, same=assert_matches_reference, CEC_NATIVE_REVISION="competition")


def test_the_original_revision_applies_to_cec2017_constrained_alone(call, tmp_path):
    data = invent_cec2017_data(tmp_path)
    original = [*map(case_of, cec.suite("cec2017", 10, data_dir=data, revision="original"))]
    assert (original[14].f != case_of(cec.problem("cec2017/C15", 10, data_dir=data)).f).any()
    others = [case_of(cec.problem(id, 10)) for id in ("cec2020/F4", "cec2017-bound/F15")]
    check(call, [*original, *others], invented=True, CEC_NATIVE_REVISION="original")


def test_the_original_revision_gives_its_reference_values(call, tmp_path, cec2017_folder):
    shutil.copytree(cec2017_folder, tmp_path / "inputData")
    cases = reference_cases("cec2017-original")
    check(call, cases, same=assert_matches_reference, CEC_NATIVE_REVISION="original")


def test_another_suites_folder_gives_a_message_and_nan(call, tmp_path):
    write_built_in_data("cec2017-bound", tmp_path)
    check(call, [*map(case_of, cec.suite("cec2017-bound", 10))])
    names = [name for name in OBJECTIVES if "test" in name or "bias_shift_rot" in name]
    names.remove("cec17_test_func")
    names.remove("cec19_test_func")  # Its F2 has no numbers.
    answers, complaints = call([request(name, TEN, k=2) for name in names * 2])
    assert np.isnan([f for f, _, _ in answers]).all()
    for line, year in zip(complaints, (2013, 2014, 2020, 2022, 2021), strict=True):
        assert f"input_data holds the numbers of cec2017-bound, where cec{year}/F2" in line


def test_changed_numbers_are_used_with_one_notice(call, tmp_path):
    folder = write_built_in_data("cec2022", tmp_path)
    for k in (4, 5):
        np.savetxt(folder / f"shift_data_{k}.txt", [TEN])
    answers, complaints = call([request("cec22_test_func", TEN, k=k) for k in (1, 4, 5, 4)])
    assert [f[0] for f, _, _ in answers[1:]] == [800, 900, 800]
    assert len(complaints) == 1 and "input_data/shift_data_4.txt differs" in complaints[0]


def test_input_data_in_the_working_directory_is_used(call, tmp_path):
    invent_cec2020_data(tmp_path)
    answers, complaints = call([request("cec20_test_func", [1, 2], k=k) for k in (1, 2, 2)])
    assert_same_bits([f[0] for f, _, _ in answers], [4000101, np.nan, np.nan])
    assert len(complaints) == 2 and re.search("input_data/.* is missing", complaints[1])


def test_f7_at_five_dimensions_works_as_in_the_competitions_entries(call, tmp_path):
    folder = invent_cec2020_data(tmp_path)
    np.savetxt(folder / "shift_data_6.txt", np.zeros((1, 100)))
    np.savetxt(folder / "M_6_D5.txt", np.eye(5))
    np.savetxt(folder / "shuffle_data_6_D5.txt", [[5, 4, 2, 3, 1]])
    # The first variable is both the elliptic function's last, and the empty group's.
    asked = [request("cec20_test_func", [[2, 0, 3, 7, 0]] * 5, mx=5, k=7, f=5)]
    expected = 2100 + 0.5 + (np.sin(2) ** 2 - 0.5) / 1.004**2 + 3**2 + 1e6 * 2**2
    ((f, _, _),), _ = call(asked, CEC_NATIVE_REVISION="competition")
    assert f == pytest.approx([expected] * 5, rel=1e-15)
    ((f, _, _),), complaints = call(asked)
    assert np.isnan(f).all() and "F7 has no dimension 5" in complaints[0]


def test_installed_data_is_used_without_a_folder(call, tmp_path, cec2017_folder):
    home = {"CEC_NATIVE_DATA": str(tmp_path / "home")}
    assert cli("data", "install", "cec2017", cec2017_folder, env=home).returncode == 0
    check(call, [case_of(cec.problem("cec2017/C05", 30, data_dir=cec2017_folder))], **home)


TEN = np.ones(10)


def cec17(x, **arguments):
    return request("cec17_test_COP", x, **{"f": 3, "g": 5, "h": 3, **arguments})


# The request, the cause, and how many values of f, g and h become NaN.
BAD_CALLS = [
    (request("g06", TEN, ng=2, g=3), "g06 has no dimension 10; supported: 2", (1, 2, 0)),
    (request("g06", TEN, nx=-1, ng=9, g=9), "g06 was called with the dimension nx = -1", (1, 2, 0)),
    (request("g02", TEN, nx=0, ng=2, g=3), "g02 was called with the dimension nx = 0", (1, 2, 0)),
    (request("g03", TEN, nx=2**31 - 1, nh=1, h=2), "g03 has no dimension 2147483647", (1, 0, 1)),
    (request("g07", TEN, ng=3, g=8), "8 inequalities and 0 equalities, but", (1, 3, 0)),
    (request("g14", TEN, nh=-1, h=3), "ng = 0 and nh = -1", (1, 0, 0)),
    (request("g07", TEN, ng=8), "g07 was called with a NULL array", (1, 0, 0)),
    (request("g14", None, nx=10, nh=3, h=3), "g14 was called with a NULL array", (1, 0, 3)),
    (request("C01", TEN, ng=2, f=None, g=2), "C01 was called with a NULL array", (0, 2, 0)),
    (request("C01", TEN, nx=7, ng=2, g=2), "C01 has no dimension 7; supported: 10, 30", (1, 2, 0)),
    (request("C02", TEN, ng=2, g=2, h=1), "C02 has 2 inequalities and 1 equalities", (1, 2, 0)),
    (request("cec20_test_func", TEN, k=0, f=2), "cec2020 has no function number 0", (1, 0, 0)),
    (request("cec20_test_func", TEN, k=-3), "cec2020 has no function number -3", (1, 0, 0)),
    (request("cec20_test_func", TEN, k=11), "cec2020 has no function number 11", (1, 0, 0)),
    (request("cec20_test_func", TEN, nx=3, mx=3, k=1, f=4), "F1 has no dimension 3", (3, 0, 0)),
    (request("cec20_test_func", TEN, nx=101, k=1), "F1 has no dimension 101", (1, 0, 0)),
    (request("cec20_test_func", TEN, mx=-2, k=1), "F1 was called with mx = -2", (0, 0, 0)),
    (request("cec20_test_func", None, nx=10, k=1), "F1 was called with a NULL array", (1, 0, 0)),
    (request("cec14_test_func", TEN, k=31), "cec2014 has no function number 31", (1, 0, 0)),
    (request("cec17_test_func", TEN, nx=2, k=11), "bound/F11 has no dimension 2", (1, 0, 0)),
    (request("cec19_test_func", TEN, k=1), "cec2019/F1 has no dimension 10", (1, 0, 0)),
    (request("cec19_test_func", TEN, nx=9, k=4), "cec2019/F4 has no dimension 9", (1, 0, 0)),
    (request("cec21_rot_func", TEN, k=11), "cec2021 has no function number 11", (1, 0, 0)),
    (request("cec22_test_func", TEN, nx=5, k=1), "cec2022/F1 has no dimension 5", (1, 0, 0)),
    (request("test_func", TEN, k=29), "cec2013 has no function number 29", (1, 0, 0)),
    (cec17(TEN, k=29), "cec2017 has no function number 29", (1, 1, 1)),
    (cec17(TEN, nx=5, mx=2, k=4), "C04 has no dimension 5", (2, 4, 2)),
    (cec17(TEN, k=4), "run: cec-native data install cec2017", (1, 2, 1)),
]


@pytest.mark.parametrize("after_good_calls", [False, True])
def test_a_bad_argument_prints_its_cause_once_and_gives_nan(call, after_good_calls):
    problems = [*cec.suite("cec2006"), *cec.suite("cec2010", 10), cec.problem("cec2020/F1", 10)]
    good = [next(calls_of(case_of(p))) for p in problems]
    before = [asked for asked, _ in good] if after_good_calls else []
    bad = [asked for asked, _, _ in BAD_CALLS]
    answers, complaints = call([*before, *bad, *bad, *(asked for asked, _ in good)])
    answers = iter(answers[len(before) :])
    for line, (_, cause, _) in zip(complaints, BAD_CALLS, strict=True):
        assert line.startswith("cec-native: ") and cause in line and "NaN" in line
    for _, cause, counts in BAD_CALLS * 2:
        for part, count in zip(next(answers), counts, strict=True):
            assert_same_bits(part, [np.nan] * count + [UNTOUCHED] * (len(part) - count), cause)
    for (_, expected), answer in zip(good, answers, strict=True):
        assert_same_bits(np.concatenate(answer), np.concatenate(expected))


@pytest.mark.parametrize("variable", ["CEC_NATIVE_MODE", "CEC_NATIVE_REVISION"])
def test_a_misspelt_choice_is_not_ignored(call, variable):
    requests = [request("cec20_test_func", TEN, k=k) for k in (1, 2)]
    answers, complaints = call(requests, **{variable: "quick"})
    assert np.isnan([f for f, _, _ in answers]).all()
    assert len(complaints) == 1 and f"{variable} is 'quick'" in complaints[0]


def test_spare_counts_any_nf_and_null_for_no_constraints_are_fine(call):
    f, g, _ = cec.problem("g07").evaluate(TEN)
    requests = [request("g07", TEN, mx=nf, ng=9, nh=5, g=9) for nf in (0, 1, 4)]
    answers, complaints = call(requests)
    assert complaints == []
    for answer in answers:
        assert_same_bits(np.concatenate(answer), [f, *g, UNTOUCHED])


@pytest.mark.parametrize(("k", "ng", "nh"), [(7, 0, 1), (8, 0, 1), (11, 1, 0), (12, 1, 0)])
def test_the_wrong_counts_of_the_organisers_example_work_with_a_warning(call, k, ng, nh):
    f, g, _ = cec.problem(f"cec2010/{k}", 10).evaluate(TEN)
    answers, complaints = call([request(f"C{k:02}", TEN, ng=ng, nh=nh, g=1, h=1)] * 2)
    assert len(complaints) == 1 and "a constraint is left out" in complaints[0]
    for answer in answers:
        assert_same_bits(np.concatenate(answer), [f, g[0] if k == 12 else UNTOUCHED, UNTOUCHED])


@LINKINGS
def test_threads(linking, tmp_path):
    flags = config("--cflags", "--compat-libs", "--libs", *linking)
    threads = build(ROOT / "tests/csrc/threads.c", tmp_path / "threads", *flags, "-pthread")
    done = execute(threads, cwd=tmp_path)
    assert done.stdout.splitlines() == [b"0 failures"]
    assert done.stderr.count(b"\n") == 1


CALL = 'double x[10] = {0}, f; %s(x, &f, 10, 1, 1); printf("%%.17g", f);'


def printed_by(source, folder, *flags, language="c++"):
    (folder / "source").write_text(source)
    main = build(folder / "source", folder / "main", *flags, language=language)
    return float(output(main, cwd=folder))


def at_origin(id):
    return cec.problem(id, 10)(np.zeros(10))


@LINKINGS
@pytest.mark.parametrize(
    ("language", "own", "called", "id"),
    [
        ("c", "int test_func(void) { return 0; }", "cec20_test_func", "cec2020/F1"),
        ("c", "int test_func = 3;", "cec20_test_func", "cec2020/F1"),
        ("c++", "void test_func(double *, double *, int, int, int) {}", "cec20_test_func", "F1"),
        ("c++", 'namespace own { extern "C" void test_func() {} }', "test_func", "cec2013/F1"),
    ],
)
def test_a_program_may_have_its_own_test_func(linking, language, own, called, id, tmp_path):
    source = f"""#include <stdio.h>
        void {called}(double *, double *, int, int, int);
        {own}
        int main(void) {{ {CALL % called} }}"""
    flags = config("--compat-libs", *linking)
    assert printed_by(source, tmp_path, *flags, language=language) == at_origin(id)


@pytest.mark.parametrize("language", ["c", "c++"])
@pytest.mark.parametrize(
    ("file", "called", "id"),
    [
        ("test_func.cpp", "test_func", "cec2013/F1"),
        ("cec14_test_func.cc", "cec14_test_func", "cec2014/F1"),
        ("cec17_test_fast_pow.cpp", "cec17_test_func", "cec2017-bound/F1"),
        ("cec20_test_func.cpp", "cec20_test_func", "cec2020/F1"),
        ("cec21_test_func.cpp", "cec21_shift_func", "cec2021/F1_010"),
        ("cec22_test_func.cpp", "cec22_test_func", "cec2022/F1"),
    ],
)
def test_a_program_that_includes_the_organisers_file(language, file, called, id, tmp_path):
    source = f"""#include "{file}"
        void {called}(double *, double *, int, int, int);
        double *OShift, *M, *y, *z, *x_bound;
        int ini_flag = 0, n_flag, func_flag, *SS;
        int main(void) {{ {CALL % called} free(y); return PI != acos(-1) || E != exp(1); }}"""
    flags = config("--cflags", "--compat-libs")
    assert printed_by(source, tmp_path, *flags, language=language) == at_origin(id)


@LINKINGS
def test_a_program_that_leaves_some_globals_to_the_organisers_file(linking, tmp_path):
    source = """#include "cec17_test_COP.cpp"
        int ini_flag = 1;
        int main() {
            double x[10] = {}, f, g, h;
            cec17_test_COP(x, &f, &g, &h, 10, 1, 1);
            free(OShift), free(M1), cout.precision(17), cout << f + f5_flag;
            return !ini_flag;
        }"""
    p = cec.problem("cec2017/C01", 10, data_dir=invent_cec2017_data(tmp_path))
    flags = [
        Path(cec.get_include(), "cec_globals.c"),
        *config("--cflags", "--compat-libs", *linking),
    ]
    assert printed_by(source, tmp_path, *flags) == p(np.zeros(10))
