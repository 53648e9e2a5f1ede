"""Reading shifts and matrices from a folder in the organisers' layout."""

import shutil

import numpy as np
import pytest
from native_support import WITH_OBJECTIVE_FUNCTION, write_built_in_data
from support import ROOT, assert_same_bits, shared

import cec_native as cec

X = np.random.default_rng(0).uniform(-100, 100, (9, 10))


@pytest.fixture
def folder(tmp_path):
    """F5 and F8 at D = 10, written out from the built-in numbers."""
    folder = tmp_path / "input_data"
    folder.mkdir()
    with np.load(ROOT / "data/cec2020.npz") as tables:
        for name in ("shift_data_4", "M_4_D10", "shuffle_data_4_D10", "shift_data_22", "M_22_D10"):
            np.savetxt(folder / f"{name}.txt", tables[name], "%.16e")
    return folder


def edit(path, change):
    path.write_bytes(change(path.read_bytes()))


@pytest.mark.parametrize("id", ["F5", "F8"])
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text,
        lambda text: text.replace(b"\n", b"\r\n").replace(b" ", b"\t"),
        lambda text: b"\xef\xbb\xbf\n" + text.replace(b"\n", b"\r").rstrip(),
    ],
)
def test_a_folder_gives_the_built_in_values(id, change, folder):
    for path in folder.iterdir():
        edit(path, change)
    built_in = cec.problem(id, 10)
    for data_dir in (folder, str(folder.parent)):
        p = cec.problem(id, 10, data_dir=data_dir)
        assert_same_bits(p(X), built_in(X))
        assert p.data_checksum == built_in.data_checksum


def test_other_numbers_are_used(folder):
    np.savetxt(folder / "shift_data_4.txt", [np.arange(10)])
    p = cec.problem("F5", 10, data_dir=folder)
    assert p.x_best.tolist() == list(range(10)) and p(p.x_best) == pytest.approx(1700)
    assert p.data_checksum != cec.problem("F5", 10).data_checksum


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("M_4_D10", lambda text: text[: text.index(b"\n")], "10 of the 100"),
        ("M_4_D10", lambda text: text[:-6], "truncated, inside number 100"),
        ("M_4_D10", lambda text: b"", "0 of the 100"),
        ("M_4_D10", lambda text: text.replace(b".", b",", 1), "word 1 is not"),
        ("M_4_D10", lambda text: b"nan " + text, "word 1 is not"),
        ("M_4_D10", lambda text: text.decode().encode("utf-16"), "not ASCII"),
        ("shuffle_data_4_D10", lambda text: b"1 2 3 4 5 6 7 8 9 9", "not a permutation"),
        ("shuffle_data_4_D10", lambda text: b"1 2 3 4 5 6 7 8 9 1e300", "not a permutation"),
        ("shift_data_22", lambda text: b"1 2 3\n" + text, "a line of 3 numbers"),
    ],
)
def test_damage_is_named(name, change, message, folder):
    edit(folder / f"{name}.txt", change)
    with pytest.raises(cec.DataError, match=f"{name}.txt .*{message}"):
        cec.problem("F8" if "22" in name else "F5", 10, data_dir=folder)


@pytest.mark.parametrize("owner", WITH_OBJECTIVE_FUNCTION)
def test_a_suites_folder_gives_no_other_suite_wrong_numbers(owner, tmp_path):
    folder = write_built_in_data(owner, tmp_path)
    for suite in (*WITH_OBJECTIVE_FUNCTION, "cec2017"):
        refused = 0
        for info in (info for info in cec.catalog(suite) if 10 in info.dims):
            try:
                p = cec.problem(info.id, 10, data_dir=folder)
            except cec.DataError as error:
                assert f"numbers of {owner}, where {info.id} needs those of {suite}:" in str(error)
                refused += 1
            else:
                assert_same_bits(p(X), cec.problem(info.id, 10)(X), info.id)
        assert bool(refused) == (suite != owner)


def test_the_constrained_suites_folder_is_recognised(cec2017_folder):
    with pytest.raises(cec.DataError, match="numbers of cec2017, where cec2017-bound/F1 needs"):
        cec.problem("cec2017-bound/F1", 10, data_dir=cec2017_folder)


def test_folders_that_were_merged(tmp_path):
    for suite in ("cec2013", "cec2022"):
        folder = write_built_in_data(suite, tmp_path)
    np.savetxt(folder / "M_D10.txt", np.tile(np.eye(10), (10, 1)))
    assert cec.problem("cec2013/F2", 10, data_dir=folder)(X[0]) > 0
    with np.load(ROOT / "data/cec2014.npz") as tables:
        np.savetxt(folder / "M_1_D10.txt", tables["M_1_D10"], "%.16e")
    with pytest.raises(cec.DataError, match="numbers of cec2014, where cec2022/F1 needs"):
        cec.problem("cec2022/F1", 10, data_dir=folder)


def test_missing_files_are_named(tmp_path):
    with pytest.raises(cec.DataError, match=r"shift_data_1\.txt, which is missing"):
        cec.problem("F1", 10, data_dir=tmp_path)
    with pytest.raises(cec.DataError, match="run: cec-native data install cec2017"):
        cec.problem("cec2017/C01", 10)


def test_installed_numbers_are_checked(cec2017_folder, tmp_path, monkeypatch):
    monkeypatch.setenv("CEC_NATIVE_DATA", str(tmp_path))
    installed = shutil.copytree(cec2017_folder, tmp_path / "cec2017", copy_function=shutil.copyfile)
    assert sum(len(cec.suite("cec2017", dim)) for dim in (10, 30, 50, 100)) == 112
    edit(installed / "M_21_D10.txt", lambda text: text.replace(b"3", b"4", 1))
    with pytest.raises(cec.DataError, match=r"M_21_D10\.txt is damaged.*data install cec2017"):
        cec.problem("cec2017/C21", 10)


def test_the_c_packages_own_numbers_at_five_dimensions(tmp_path):
    for path in shared("official-data/cec2020-c-package").iterdir():
        shutil.copyfile(path, tmp_path / path.name)
    built_in = cec.problem("F5", 5)
    np.savetxt(tmp_path / "shift_data_4.txt", [built_in.x_best])
    p = cec.problem("F5", 5, data_dir=tmp_path)
    assert p(p.x_best) == built_in(p.x_best) and p(X[0, :5]) != built_in(X[0, :5])
