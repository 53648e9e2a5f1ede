"""Probe points out, and tables of values back in."""

import subprocess

import numpy as np
import pytest
from scipy.io import loadmat, savemat
from support import cli, program, shared

import cec_native as cec
from cec_native.fidelity import export_probes


@pytest.fixture
def g05():
    problem = cec.problem("g05")
    x = np.random.default_rng(0).uniform(problem.lower, problem.upper, (3, 4))
    return dict(zip("xfgh", (x, *problem.evaluate(x)), strict=True))


def table(arrays):
    return np.column_stack(list(arrays.values()))


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
def test_arrays_go_round(tmp_path, suffix):
    path = tmp_path / f"probes{suffix}"
    assert cli("verify", "cec2010", "--export-probes", path).returncode == 0
    arrays = dict(np.load(path)) if suffix == ".npz" else loadmat(path)
    for problem in cec.suite("cec2010", 10) + cec.suite("cec2010", 30):
        name = f"cec2010_{problem.name}_d{problem.dim}"
        f, g, h = problem.evaluate(arrays[f"{name}_x"])
        arrays |= {f"{name}_f": f, f"{name}_g": g, f"{name}_h": h}
    arrays = {name: array for name, array in arrays.items() if not name.startswith("_")}
    np.savez(path, **arrays) if suffix == ".npz" else savemat(path, arrays)
    assert cec.verify(values=path).counts == {"identical": 36}
    assert cec.verify("cec2010/C03", values=path, dims=[30]).counts == {"identical": 1}
    with pytest.raises(FileExistsError):
        export_probes(path, "cec2010")


def test_points_without_values_are_skipped(tmp_path, g05):
    np.savez(tmp_path / "v.npz", g06_d2_x=[[20, 20]], g05_d4_x=g05["x"], g05_d4_f=g05["f"])
    assert cec.verify(values=tmp_path / "v.npz").counts == {"skipped": 1, "identical": 1}
    with pytest.raises(ValueError, match="its points but no values"):
        cec.verify("g06", values=tmp_path / "v.npz")


def test_a_folder_of_text_goes_round(tmp_path):
    export_probes(tmp_path / "probes", "cec2006")
    with pytest.raises(ValueError, match="a row of x and f"):
        cec.verify(values=tmp_path / "probes")
    for path in (tmp_path / "probes").iterdir():
        x = np.loadtxt(path)
        np.savetxt(path, np.column_stack([x, *cec.problem(path.name.split("_")[1]).evaluate(x)]))
    assert cec.verify(values=tmp_path / "probes").counts == {"identical": 24}
    with pytest.raises(ValueError, match="one problem at one dimension"):
        export_probes(tmp_path / "all.txt", "cec2006")


@pytest.mark.linux
def test_values_from_octave(tmp_path):
    export_probes(tmp_path / "probes.mat", "g11")
    script = """
        load probes.mat; x = cec2006_g11_d2_x';
        f = x(1,:).^2 + (x(2,:) - 1).^2; g = []; h = x(2,:) - x(1,:).^2;
        save -v7 values.mat x f g h; save text.mat x f g h;
        rows = [x; f; h]'; save -ascii -double long.txt rows; save -ascii short.txt rows;
    """
    subprocess.run([program("octave"), "--norc", "--eval", script], cwd=tmp_path, check=True)
    assert cec.verify("g11", values=tmp_path / "values.mat").counts == {"identical": 1}
    assert cec.verify("g11", values=tmp_path / "long.txt").passed
    assert "only 9 digits" in cec.verify("g11", values=tmp_path / "short.txt").findings[0].note
    with pytest.raises(ValueError, match="-v7"):
        cec.verify("g11", values=tmp_path / "text.mat")


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_a_point_may_be_a_row_or_a_column(tmp_path, g05, turn):
    savemat(tmp_path / "v.mat", {name: turn(array) for name, array in g05.items()})  # h is square
    np.savetxt(tmp_path / "v.csv", turn(table(g05)), delimiter=";", header="title")
    for name in ("v.mat", "v.csv"):
        (finding,) = cec.verify("g05", values=tmp_path / name).findings
        assert (finding.verdict, finding.points, finding.note) == ("identical", 3, "")


def test_the_width_of_text_tells_the_dimension(tmp_path):
    x = np.random.default_rng(0).uniform(-100, 100, (4, 15))
    np.savetxt(tmp_path / "v.txt", np.column_stack([x, cec.problem("cec2020/F3", 15)(x)]))
    (finding,) = cec.verify("cec2020/F3", values=tmp_path / "v.txt").findings
    assert (finding.dim, finding.verdict) == (15, "identical")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"f": []}, "f, the objective's values, is missing"),
        ({"f": [1, 2]}, r"x has shape \(3, 4\), but there are 2 points"),
        ({"x": np.ones((3, 5))}, "points of 5 numbers; expected 4"),
        ({"g": np.ones((2, 2))}, "g has shape"),
        ({"h": [1j]}, "h is not a matrix of real numbers"),
        ({"h": np.array([None])}, "damaged"),
    ],
)
def test_a_faulty_table_is_named(tmp_path, g05, change, cause):
    np.savez(tmp_path / "v.npz", **g05 | change)
    with pytest.raises(ValueError, match=rf"v\.npz.*{cause}"):
        cec.verify("g05", values=tmp_path / "v.npz")


@pytest.mark.parametrize("name", ["v.mat", "v.npz"])
def test_a_truncated_file_is_named(tmp_path, g05, name):
    path = tmp_path / name
    savemat(path, g05) if name == "v.mat" else np.savez(path, **g05)
    with pytest.raises(ValueError, match="name the problem"):
        cec.verify(values=path)
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(ValueError, match=f"{name}: is damaged"):
        cec.verify("g05", values=path)


def test_the_organisers_values(cec2017_folder):
    values = shared("reference-values/cec2017.npz")
    result = cec.verify(values=values, data_dir=cec2017_folder)
    assert result.passed and len(result.findings) == 112 and "skipped" not in result.counts


def test_the_earlier_matlab_code_of_cec2017(tmp_path):
    np.savetxt(tmp_path / "shift_data_18.txt", [np.arange(100) / 7])
    problem = cec.problem("cec2017/C18", 10, data_dir=tmp_path)
    x = np.random.default_rng(0).uniform(-9, 9, (5, 10))
    f, g, h = problem.evaluate(x)
    np.savez(tmp_path / "v.npz", x=x, f=f, g=g, h=np.full_like(h, h[0, 0]))
    (finding,) = cec.verify(problem.id, values=tmp_path / "v.npz", data_dir=tmp_path).findings
    assert finding.verdict == "different" and "right for the first point" in finding.note
