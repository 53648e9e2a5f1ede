"""What the MEX build makes of a user's folder. tests/csrc/test_mex.py has the functions."""

from pathlib import Path

import pytest
from native_support import output
from support import program

from cec_native.native import get_library_dir

pytestmark = pytest.mark.linux

NAMES = ["CEC2006", "CEC2017", "TEC", "cec10_cop", "cec13_func", "cec14_func", "cec17_func"]


def check(folder, files, names=NAMES):
    """Return the names that the build would take beside these files, and its warnings."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    script = (
        f"[names, notes] = check_mex_folder(getenv('FOLDER'), strsplit('{' '.join(names)}'));"
        "disp(strjoin([{strjoin(names)}, notes], newline))"
    )
    command = [program("octave-cli"), "--norc", "--no-history", "--quiet", "--eval", script]
    private = Path(get_library_dir()).with_name("mex") / "private"
    names, *notes = output(*command, cwd=private, env={"FOLDER": str(folder)}).splitlines()
    return names.split(), notes


def test_the_organisers_files_are_replaced_with_a_warning(tmp_path):
    files = {
        "CEC2017.m": b"\xef\xbb\xbf% \xb2\xe2\xca\xd4\r\nfunction [f,g,h] = CEC2017(x,I_fno)\r\n",
        "old/CEC2017.m": b"function [lb, ub] = CEC2017(name)\n",
        "TEC.m": b"%{\nfunction a = b\n%}\nfunction [F G ...\n H] = TEC(x, k)\n",
        "CEC2006.mex": b"\0cec_native:input",
        "cec10_cop.m": b"function [f, g, h] = cec10_cop(x, gn, hn, k)\n",
        "cec13_func.m": b"% The help of the MEX file.\n",
        "cec14_func.m": b"function y = cec14_func(x, k)\n",
        "cec17_func.mex": b"theirs",
        "empty.m": b"",
    }
    names, (note,) = check(tmp_path / "odd [1]*", files)
    assert names == NAMES and "in place of CEC2017.m, TEC.m, cec10_cop.m, cec14_func.m. " in note


THEIR_FUNCTION = b" function [f, gg, hh] = cec20_func(x, k)\n"
THEIR_TABLE = b"function [p] = Cal_par(k)\np.n = 2; p.g = 1; p.h = 0; p.xmin = 0; p.xmax = 1;\n"


@pytest.mark.parametrize(
    ("function", "table", "built"),
    [
        (THEIR_FUNCTION, THEIR_TABLE + b"p.gn = 1; % p.size = 9", ["cec20_func", "Cal_par"]),
        (THEIR_FUNCTION, THEIR_TABLE + b"p.size = 9;", ["cec20_func"]),
        (b"function [f, g, h] = cec20_func(x, k, D)\n", THEIR_TABLE, []),
        (b"function penalised = cec20_func(x, k)\n", THEIR_TABLE, []),
    ],
)
def test_copies_of_the_real_world_functions(tmp_path, function, table, built):
    names = ["cec20_func", "Cal_par"]
    earlier = {f"{name}.mex": b"\0cec_native:input" for name in names}
    files = {"cec20_func.m": function, "Cal_par.m": table}
    taken, notes = check(tmp_path, files | earlier, names)
    assert taken == built == [name for name in names if (tmp_path / f"{name}.mex").exists()]
    assert notes[-1].startswith("Our MEX files now run in place of" if built else "cec20_func.m is")
    assert all((f"{name}.m" in notes[-1]) == (name in built) for name in names if built)


@pytest.mark.parametrize(
    ("body", "built"), [(b"load hybrid_func4_data", True), (b"load sphere_shift_func_data", False)]
)
def test_only_the_benchmark_func_of_2005_is_replaced(tmp_path, body, built):
    files = {"benchmark_func.m": b"function f = benchmark_func(x, func_num)\n" + body}
    taken, (note,) = check(tmp_path, files, ["benchmark_func"])
    assert taken == ["benchmark_func"] * built and ("in place of" in note) == built


def test_a_users_own_files_are_left_alone(tmp_path):
    own = {
        "CEC2006.mex": b"the user's",
        "lib/suites/CEC2017.m": b"function [lb, ub, dim] = CEC2017(name, dim)\n",
        "TEC.m": b"clear; x = 1;\n",
        "cec14_func.m": b"function [lb, ub, dim, fobj] = cec14_func(name)\n",
    }
    names, notes = check(tmp_path, {**own, "CEC2017.mex": b"\0cec_native:input"})
    assert names == ["cec10_cop", "cec13_func", "cec17_func"]
    assert [note.split()[0] for note in notes] == list(own)
    assert all((tmp_path / name).read_bytes() == content for name, content in own.items())
    assert not (tmp_path / "CEC2017.mex").exists()


def test_lines_that_would_undo_the_build(tmp_path):
    undoing = [
        "mex cec17_func.cpp -DWINDOWS",
        "clc; mex -O ...\n cec14_func.cpp % once",
        "if ispc, mex('cec13_func.cpp'); end",
        "eval(['mex cec21_' setting '_func.cpp'])",
        "mex(sprintf('cec%d_func.cpp', year))",
        "eval(sprintf('mex %s', 'cec17_func.cpp'))",
        "if ~exist('cec17_func', 'file') mex cec17_func.cpp; end",
        "if ispc\nelse mex src/CEC17_func.cpp\nend",
        "source = 'cec17_func.cpp';\nstatus = mex(source);",
        "!mex cec17_func.cpp",
        "feval('mex', 'cec17_func.cpp')",
        "y = x'; % it's so\n  mkoctfile --mex cec17_func.cpp",
    ]
    harmless = [
        "% mex cec17_func.cpp",
        "y = x'; % don't; mex cec17_func.cpp",
        "%{\nmex cec17_func.cpp\n%}",
        "mex my_sort.c",
        "mex my_cec17_func.cpp cec17_func_helper.c",
        "mex(helper)",
        "mex cec15_func.cpp",
        "disp('first run mex cec17_func.cpp')",
        "mex = cec17_func(x, 1);",
    ]
    files = {f"sub/undoing{k:02}.m": line.encode() for k, line in enumerate(undoing)}
    others = {f"harmless{k}.m": line.encode() for k, line in enumerate(harmless)}
    names, notes = check(tmp_path, files | others)
    assert names == NAMES and [note.split()[0] for note in notes] == list(files)
    assert '"mex cec17_func.cpp -DWINDOWS"' in notes[0]
