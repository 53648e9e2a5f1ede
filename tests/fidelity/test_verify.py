"""The verdicts, the known causes, the check of this installation, and the peers."""

import json
import runpy
import sys

import numpy as np
import oracle
import pytest
from support import REFERENCE_PLATFORM, ROOT, assert_same_bits, cli, cli_in_process, module, shared

import cec_native as cec
from cec_native import fidelity
from cec_native.fidelity import _check_installation
from cec_native.fidelity._check_installation import FOLDER, load_extract
from cec_native.fidelity._peers import PEERS, suites_of

EXTRACT_TOOL = runpy.run_path(ROOT / "tools/extract_reference_values.py")
save_extract = EXTRACT_TOOL["save_extract"]


def altered(change):
    """Our implementation, with its values changed."""
    return lambda id, x: change(*cec.problem(id, len(x)).evaluate(x))


def only_finding(id, function, **options):
    (finding,) = cec.verify(id, function=function, **options).findings
    return finding


def test_this_installation_passes():
    done = cli_in_process("verify", "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["passed"]) == (0, True)
    assert (
        len({finding["id"] for finding in report["findings"]})
        == 24 + 18 + 10 + 28 + 30 + 30 + 80 + 12 + 57 + 10 + 25
    )
    inexact = {f["id"]: f["note"] for f in report["findings"] if f["verdict"] != "identical"}
    assert ("to rounding" in report["remark"]) == any("1e-11" not in n for n in inexact.values())
    if REFERENCE_PLATFORM:
        assert not report["remark"]
        assert set(inexact) <= {f"cec2020-rw/RC{number}" for number in (24, 27, 33, 44)}
    assert cec.verify(mode="fast").passed


def test_an_installation_that_only_rounds_in_another_way_says_so(tmp_path, monkeypatch):
    assert not cec.verify("g01").remark
    arrays = load_extract(FOLDER / "current.npz")
    arrays["cec2006_g01_d13_f"] *= 1 + 2**-50
    save_extract(tmp_path / "current.npz", arrays)
    monkeypatch.setattr(_check_installation, "FOLDER", tmp_path)
    result = cec.verify("g01")
    assert result.passed and result.counts == {"equal to rounding": 1}
    assert "e-16), not bit for bit" in str(result) and "glibc 2.36" in result.remark


def test_an_installation_with_other_values_fails(tmp_path, monkeypatch):
    arrays = load_extract(FOLDER / "current.npz")
    arrays["cec2010_C04_d30_h"][2, 1] *= 1.001
    save_extract(tmp_path / "current.npz", arrays)
    monkeypatch.setattr(_check_installation, "FOLDER", tmp_path)
    (wrong,) = [f for f in cec.verify("cec2010").findings if f.verdict == "different"]
    assert (wrong.id, wrong.dim, wrong.worst.quantity) == ("cec2010/C04", 30, "h2")
    assert_same_bits(wrong.worst.x, arrays["cec2010_C04_d30_x"][2])


def test_the_extract_comes_from_the_reference_values(tmp_path):
    EXTRACT_TOOL["main"](shared("reference-values"), tmp_path)
    for name in ("current.npz", "competition.npz"):
        made, shipped = load_extract(tmp_path / name), load_extract(FOLDER / name)
        assert list(made) == list(shipped) and not any("2017_C" in key for key in shipped)
        assert_same_bits(*(np.concatenate([*arrays.values()], None) for arrays in (made, shipped)))
    assert sum(file.stat().st_size for file in FOLDER.iterdir()) < 250_000


def test_the_oracle_is_identical():
    assert cec.verify("cec2006", function=oracle.evaluate).counts == {"identical": 24}


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        (lambda f, g, h: (f, g, h), "identical"),
        (lambda f, g, h: (np.nextafter(f, 0), g, h), "equal to rounding"),
        (lambda f, g, h: (f, g, h * (1 + 1e-8)), "different"),
        (lambda f, g, h: (f, g * np.nan, h), "different"),
        (lambda f, g, h: (np.inf, g, h), "different"),
        (lambda f, g, h: (f, g, h[:-1]), "different"),
        (lambda f, g, h: (f, g, [*h, 1]), "different"),
        (lambda f, g, h: 1 // 0, "failed"),
        (lambda f, g, h: sys.exit(), "failed"),
        (lambda f, g, h: None, "failed"),
        (lambda f, g, h: ("1", g, h), "failed"),
    ],
)
def test_verdicts(change, verdict):
    result = cec.verify("g05", function=altered(change))
    assert result.counts == {verdict: 1}
    assert bool(result) == (verdict not in ("different", "failed"))


def test_cancellation_among_large_terms_is_rounding():
    def reordered(x):
        f, g, h = cec.problem("g22").evaluate(x)
        h[3] = (x[4] - 3.3e7) + 100000 * x[9]
        return f, g, h

    finding = only_finding("g22", reordered)
    assert finding.verdict == "equal to rounding" and finding.worst.error > 1e-9


@pytest.mark.parametrize(
    ("id", "change", "cause"),
    [
        ("g06", lambda f, g, h: (f, g[::-1], h), "another order (its g1 is our g2, g2 is our g1)"),
        ("g06", lambda f, g, h: (f, g * [1, -1], h), "g2 has the other sign"),
        ("g06", lambda f, g, h: (-f, g, h), "the objective has the other sign"),
        ("g11", lambda f, g, h: (f, h, g), "h1 is an inequality there"),
        ("g11", lambda f, g, h: (f, abs(h) - 1e-4), "it has 1 g, where we have 0 g and 1 h"),
        ("g11", lambda f, g, h: (f, abs(h) - 1e-4, g), "h1 is given by its absolute value"),
        ("g06", lambda f, g, h: (np.float32(f), g, h), "single precision"),
        ("cec2010/C16", lambda f, g, h: (f, g, h[::-1]), "another order"),
        ("cec2020/F2", lambda f, g, h: f - 1100, "leaves out the optimum, 1100"),
    ],
)
def test_known_causes(id, change, cause):
    finding = only_finding(id, altered(change), dims=[10] if "/" in id else None)
    assert finding.verdict == "different" and cause in finding.note


def test_the_reports_g17_and_an_unknown_cause():
    def printed(x):
        first = (30 if x[0] < 300 else 31) * x[0]
        return first + (28 if x[1] < 100 else 29 if x[1] < 200 else 30) * x[1]

    assert "the report's objective" in only_finding("g17", printed).note
    assert only_finding("g17", lambda x: printed(x) + 1).note == ""


def test_the_other_revision():
    def earlier(id, x):
        return oracle.evaluate(id, x, revision="competition")

    findings = cec.verify("cec2020", function=earlier, dims=[15]).findings
    notes = {finding.id: finding.note for finding in findings if finding.verdict != "identical"}
    cause = "it is the competition revision of CEC 2020"
    assert notes == {"cec2020/F4": cause, "cec2020/F6": cause}
    assert cec.verify("cec2020", function=earlier, dims=[15], revision="competition").passed


F21 = cec.problem("cec2017-bound/F21", 10)


def nan_at_the_optimum(function):
    return lambda x: np.nan if np.array_equal(x, F21.x_best) else function(x)


@pytest.mark.parametrize(("function", "differing"), [(F21, 1), (lambda x: 10 * F21(x), 64)])
def test_the_points_that_differ_are_counted(function, differing):
    result = cec.verify(F21.id, function=nan_at_the_optimum(function), dims=10)
    (finding,) = result.findings
    assert (finding.differing, finding.note) == (differing, "")
    assert f"It differs at {differing} of 64 points" in str(result)
    assert finding._replace(note="another").differing == differing
    assert finding._fields == ("id", "dim", "verdict", "points", "worst", "note")


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda x: (F21(x) - 2100) * (1 + 1e-4 * (x[0] > 80)), "leaves out the optimum, 2100"),
        (lambda x: (F21(x) - 2100) * 3, "leaves out the optimum, 2100"),
        (lambda x: F21(x) - 100, "at most points, it has another optimum value (2000, not 2100)"),
        (lambda x: -F21(x), "at most points, the objective has the other sign"),
        (cec.problem("cec2017-bound/F22", 10), "at most points, it is our cec2017-bound/F22"),
    ],
)
def test_a_second_fault_does_not_hide_a_known_cause(function, cause):
    assert cause in only_finding(F21.id, nan_at_the_optimum(function), dims=10).note


def test_a_second_fault_does_not_hide_the_order_of_the_constraints():
    swapped = altered(lambda f, g, h: (f, g[::-1] + (f > 5e5), h))
    assert only_finding("g06", swapped).note.startswith("at most points, the constraints are in")


def test_a_failure_names_the_line_of_the_port_that_raised(tmp_path):
    (port := tmp_path / "deep_port.py").write_text(
        "import numpy\ndef inner(x):\n    return numpy.hstack([x, [x]])\nf = lambda x: inner(x)\n"
    )
    assert only_finding("g06", f"{port}:f").note.endswith(f"({port}, line 3, in inner)")
    (port := tmp_path / "broken_port.py").write_text("import numpy\nnumpy.absent\n")
    with pytest.raises(ImportError, match=r"broken_port\.py, line 2"):
        cec.verify("g06", function=f"{port}:f")


def test_a_partial_check_says_so():
    finding = only_finding("g05", cec.problem("g05"))
    assert (finding.verdict, finding.note) == ("identical", "g and h not given")


def test_command_shows_the_worst_point_and_exits_with_1(tmp_path):
    (tmp_path / "mine.py").write_text("def f(x):\n    print('called')\n    return -x[0] + x[1]\n")
    done = cli("verify", "g24", "--function", "mine:f", cwd=tmp_path)
    head, values, point, summary = done.stdout.splitlines()
    assert (done.returncode, head.split()[-1], summary) == (1, "different", "1 different")
    x1, x2 = map(float, point.split())
    assert f"f is {-x1 + x2!r} there and {-x1 - x2!r} here" in values


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"suite": "cec2017"}, "no reference values are shipped"),
        ({"suite": "cec2007"}, "unknown suite"),
        ({"suite": "cec2006/g99"}, "nearest"),
        ({"function": oracle.evaluate}, "name the suite"),
        ({"suite": "cec2006", "function": lambda x: 0}, "one problem"),
        ({"suite": "cec2010", "function": oracle.evaluate, "dims": [7]}, "it has 10, 30"),
        ({"suite": "cec2017", "function": oracle.evaluate}, "data install cec2017"),
        ({"suite": "cec2010", "dims": [7]}, "it has 10, 30"),
        ({"suite": "cec2010", "dims": "10"}, "a dimension must be a whole number"),
        ({"suite": "cec2022", "dims": 10, "data_dir": ROOT / "docs"}, "nothing could be compared"),
        ({"data_dir": "absent"}, "no folder absent"),
        ({"library": "a", "values": "b"}, "only one"),
        ({"peer": "scipy"}, "the peers are"),
    ],
)
def test_mistakes(arguments, cause):
    with pytest.raises((ValueError, OSError), match=cause):
        cec.verify(**arguments)


@pytest.mark.linux
def test_pygmo_is_identical_on_cec2006():
    module("pygmo")
    pygmo = cec.verify(peer="pygmo")
    assert pygmo.passed and (not REFERENCE_PLATFORM or pygmo.counts == {"identical": 24})


@pytest.mark.linux
def test_minionpy_is_the_competitions_revision_of_cec2020():
    module("minionpy")
    assert cec.verify(peer="minionpy", revision="competition").passed


@pytest.mark.parametrize(
    ("peer", "suite"), [(peer, suite) for peer in PEERS for suite in suites_of(peer)]
)
@pytest.mark.linux
def test_the_manuals_table_names_the_problems_that_differ(peer, suite):
    module(peer)
    row = runpy.run_path(ROOT / "tools/peer_table.py")["row"]
    # These dimensions show them all.
    enough = {"cec2005": [2, 10], "cec2020": [15], "cec2021": [2, 10, 20]}
    dims = None if suite in ("cec2006", "cec2019") else enough.get(suite, [10])
    cells = row(peer, suite, dims=dims).split("|")
    manual = (ROOT / "docs/differences.md").read_text().splitlines()
    (line,) = [line for line in manual if line.startswith(f"| {peer} ") and f"| {suite} |" in line]
    assert line.split("|")[-2] == cells[-2]


def ours(id):
    return lambda x: cec.problem(id, len(x))(x)


@pytest.mark.parametrize(
    ("id", "function", "cause"),
    [
        ("cec2017/F5", ours("cec2017/F6"), "our cec2017-bound/F6: it has the other numbering"),
        ("cec2017/F5", lambda x: ours("cec2017/F6")(x) - 100, "F6 with -100 added"),
        ("cec2017/F5", lambda x: ours("cec2017/F5")(x) - 100, "optimum value (400, not 500)"),
        ("cec2013/F1", lambda x: ours("cec2013/F1")(x) + 1400, "leaves out the optimum"),
        ("cec2021/F3_110", lambda x: ours("cec2021/F3_011")(x) + 700, "ini_flag"),
        ("cec2022/F4", ours("cec2014/F4"), "it is our cec2014/F4"),
        ("cec2017/F2", lambda x: 0, "F2 was deleted"),
    ],
)
def test_mixups(id, function, cause):
    finding = only_finding(id, function, dims=[10])
    assert finding.verdict == "different" and cause in finding.note


def test_integer_abs_and_another_suites_folder_and_no_guess():
    def note(name, basic, suite):
        number = int(name[1:])
        data = oracle.bound.data_of(suite, number, 10)

        def function(x):
            return oracle.bound.value(basic, x.tolist(), data) + 100 * number

        return only_finding(f"cec2017/{name}", function, dims=[10]).note

    powers = oracle.bound.powers
    assert "integer abs" in note("F2", lambda z: powers(map(int, z)), "cec2017-bound")
    assert note("F2", lambda z: powers(z) / 2, "cec2017-bound") == ""
    assert "CEC 2014: it reads another suite's" in note("F5", oracle.maths.rastrigin, "cec2014")


def test_another_last_bit_of_pow_is_rounding_in_f8_of_cec2013(monkeypatch):
    exact = oracle.cec2013.power
    monkeypatch.setattr(oracle.cec2013, "power", lambda *a: float(np.nextafter(exact(*a), 0)))
    result = cec.verify("cec2013/F8", function=oracle.evaluate, dims=[2, 5, 10, 30])
    assert result.passed and max(f.worst.error for f in result.findings) > 1e-9


@pytest.mark.parametrize(("theirs", "other"), [("original", "current"), ("current", "original")])
def test_the_revisions_of_cec2017(tmp_path, theirs, other):
    np.savetxt(tmp_path / "shift_data_15.txt", [np.arange(100) / 7])

    def function(id, x):
        return oracle.evaluate(id, x, revision=theirs, data_dir=tmp_path)

    options = {"dims": [10], "data_dir": tmp_path}
    assert only_finding("cec2017/C15", function, revision=theirs, **options).verdict == "identical"
    note = only_finding("cec2017/C15", function, revision=other, **options).note
    assert note.startswith(f"it is the {theirs} revision of CEC 2017")


@pytest.mark.parametrize("id", ["cec2017-bound/F3", "cec2021/F3_110"])
def test_probes_have_matlab_names_and_come_back(tmp_path, id):
    fidelity.export_probes(tmp_path / "probes.npz", id, dims=10)
    ((name, x),) = np.load(tmp_path / "probes.npz").items()
    assert name.isidentifier()
    arrays = {name: x, name[:-1] + "f": cec.problem(id, 10)(x)}
    np.savez(tmp_path / "values.npz", **arrays)
    assert cec.verify(values=tmp_path / "values.npz").findings[0][:3] == (id, 10, "identical")
    np.savez(tmp_path / "other.npz", cec2015_F3_d10_x=x)
    with pytest.raises(ValueError, match="cannot tell which problem"):
        cec.verify(values=tmp_path / "other.npz")
