"""Building against the libraries, with config, pkg-config, CMake, Cython, Numba and ctypes."""

import gc
import json
import os
import re
import runpy
import shlex
import shutil
import sys
import weakref
from pathlib import Path

import numpy as np
import pytest
from native_support import LINKINGS, build, case_of, code_blocks, config, execute, output
from support import ROOT, WINDOWS, assert_same_bits, cli, cli_in_process, missing, module, program

import cec_native as cec
from cec_native import _core, native

EXAMPLES = ROOT / "examples"
PACKAGE = Path(cec.__file__).resolve().parent


def numbers_after(label, text):
    return [float(word) for word in re.findall(rf"{label} = ([^\s,]+)", text)]


def test_config_combines_its_options():
    everything = json.loads(cli_in_process("config", "--json").stdout)
    assert Path(everything["libdir"], "fcnsuite.dll" if WINDOWS else "fcnsuite.so").is_file()
    assert Path(everything["includedir"], "cec_compat.h").is_file()
    flags, *folders = cli_in_process(
        "config", "--libdir", "--libs", "--cflags", "--libs"
    ).stdout.splitlines()
    assert shlex.split(flags) == everything["libs"] + everything["cflags"]
    assert folders == [everything["libdir"]]


@pytest.mark.windows
def test_config_says_what_replaces_the_static_libraries():
    done = cli_in_process("config", "--compat-libs", "--static")
    assert done.returncode == 2 and "no static libraries on Windows; copy cec" in done.stderr


@pytest.mark.posix
def test_config_gives_the_static_libraries():
    static = json.loads(cli_in_process("config", "--compat-libs", "--static", "--json").stdout)
    assert static == {"compat-libs": native.link_flags(compat=True, static=True)}


@pytest.mark.parametrize("options", [[], pytest.param(["--static"], marks=pytest.mark.posix)])
def test_config_asks_what_to_print(options):
    done = cli_in_process("config", *options)
    assert (done.returncode, done.stdout) == (2, "") and "--cflags, --libs" in done.stderr


@pytest.mark.posix
@pytest.mark.parametrize(("language", "name"), [("c", "main.c"), ("cpp", "main.cpp")])
def test_the_manuals_programs_print_what_it_shows(language, name, tmp_path):
    (source,) = code_blocks("c.md", language)
    (session,) = (block for block in code_blocks("c.md", "console") if f" {name} " in block)
    (tmp_path / name).write_text(source)
    commands = re.findall(r"^\$ (.*)", session, re.M)
    script = [f'function cec-native {{ "{sys.executable}" -m cec_native "$@"; }}', *commands]
    printed = output(program("bash"), "-ec", "\n".join(script), cwd=tmp_path)
    assert printed == re.sub(r"^\$ .*\n", "", session, flags=re.M)


def test_a_program_that_includes_a_declaration_in_place_of_the_organisers_file(tmp_path):
    (source,) = code_blocks("c.md", "cpp")
    (declaration,) = re.findall(r"void cec20_test_func.*", source)
    (tmp_path / "cec20_test_func.cpp").write_text(f"{declaration}\n")
    (tmp_path / "main.cpp").write_text(
        source.replace(declaration, '#include "cec20_test_func.cpp"')
    )
    main = build(tmp_path / "main.cpp", tmp_path / "main", *config("--compat-libs"), language="c++")
    assert output(main) == f"{cec.problem('cec2020/F4', 10)(np.zeros(10)):.1f}\n"


@pytest.mark.posix
def test_config_works_from_a_folder_with_an_awkward_name(tmp_path):
    site = tmp_path / "my libraries, 'new'"
    shutil.copytree(
        PACKAGE,
        site / "cec_native",
        ignore=shutil.ignore_patterns("*.a", "fcnsuite.so", "baselines"),
    )
    flags = cli("config", "--cflags", "--libs", cwd=site).stdout.strip()
    assert all(str(PACKAGE) not in flag for flag in shlex.split(flags))
    source = shlex.quote(str(EXAMPLES / "cmake/catalog.c"))
    assert "cec2020/F10" in output("sh", "-ec", f"cc {source} {flags}; ./a.out", cwd=tmp_path)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """The headers and libraries, moved out of the package."""
    folder = tmp_path_factory.mktemp("prefix")
    for name in ("include", "lib"):
        shutil.copytree(PACKAGE / name, folder / name)
    return folder


def check_relinked(printed):
    assert_same_bits(
        numbers_after(r"\(0\)", printed), [p([0] * 10) for p in cec.suite("cec2020", 10)]
    )


@pytest.mark.linux
def test_pkg_config(prefix, tmp_path):
    def ask(*words, folder=prefix / "lib/pkgconfig"):
        printed = output(program("pkg-config"), *words, env={"PKG_CONFIG_PATH": str(folder)})
        assert str(PACKAGE) not in printed
        return shlex.split(printed)

    installed = config("--pkgconfigdir")[0]
    versions = ask("--modversion", "cec-native", "cec-native-compat", folder=installed)
    assert versions == [cec.__version__] * 2
    flags = ask("--cflags", "--libs", "cec-native")
    assert "cec2020/F10" in output(build(EXAMPLES / "cmake/catalog.c", tmp_path / "a", *flags))
    flags = ask("--libs", "cec-native-compat")
    relinked = build(EXAMPLES / "cmake/relinked.cpp", tmp_path / "b", *flags, language="c++")
    check_relinked(output(relinked))


def build_with_cmake(source, prefix, folder):
    execute(program("cmake"), "-S", source, "-B", folder, f"-DCMAKE_PREFIX_PATH={prefix}")
    execute("cmake", "--build", folder)
    ids = [line.split()[0] for line in output(folder / "catalog").splitlines()]
    assert ids == [info.id for info in cec.catalog()]
    check_relinked(output(folder / "relinked"))


@pytest.mark.linux
def test_the_cmake_example(tmp_path):
    build_with_cmake(EXAMPLES / "cmake", config("--cmakedir")[0], tmp_path)


@pytest.mark.linux
def test_cmakes_other_targets_and_versions_after_a_move(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.19)
        project(other C CXX)
        foreach(version 99 0.0.1...0.0.2 0.0.1...<{cec.__version__})
          find_package(cec-native ${{version}} QUIET)
          if(cec-native_FOUND)
            message(FATAL_ERROR "found version ${{version}}")
          endif()
        endforeach()
        find_package(cec-native-compat {cec.__version__} EXACT REQUIRED)
        find_package(cec-native REQUIRED)
        add_executable(catalog "{EXAMPLES}/cmake/catalog.c")
        add_executable(relinked "{EXAMPLES}/cmake/relinked.cpp")
        target_link_libraries(catalog cec-native::cec_static)
        target_link_libraries(relinked cec-native::compat)""")
    build_with_cmake(tmp_path, prefix, tmp_path / "build")
    assert os.fsencode(prefix) in (tmp_path / "build/relinked").read_bytes()


@LINKINGS
def test_the_c_example(linking, tmp_path):
    flags = config("--cflags", "--libs", *linking)
    search = build(EXAMPLES / "c/random_search.c", tmp_path / "search", "-std=c99", *flags)
    best, *found = numbers_after("f", output(search))
    assert best == pytest.approx(cec.problem("g24").f_best)
    assert found[0] >= found[1] >= found[2] >= best > found[2] - 0.1
    assert len(numbers_after("violation", output(search, "cec2010/C01", "10"))) == 3


@pytest.mark.linux
def test_the_nlopt_example(tmp_path):
    try:
        nlopt = shlex.split(output(program("pkg-config"), "--cflags", "--libs", "nlopt"))
    except AssertionError:
        missing("NLopt's headers are not installed")
    flags = [*config("--cflags", "--libs"), *nlopt]
    printed = output(build(EXAMPLES / "nlopt/solve_g07.c", tmp_path / "solve", *flags))
    assert numbers_after("f", printed) == [pytest.approx(cec.problem("g07").f_best, abs=1e-4)]
    assert numbers_after("violation", printed)[0] < 1e-8


@pytest.mark.linux
def test_the_cython_examples(tmp_path):
    module("Cython")
    shutil.copytree(EXAMPLES / "cython", tmp_path, dirs_exist_ok=True)
    with open(tmp_path / "descent.pyx", "a") as source:
        source.write(*code_blocks("c.md", "cython"))
    execute(
        sys.executable, "setup.py", "build_ext", "--inplace", cwd=tmp_path, env={"CFLAGS": "-O0"}
    )
    script = """if True:
        import cec_native, descent
        p = cec_native.problem("cec2020/F2", 10)
        f, x = descent.minimise(p)
        print(f, descent.objective(p, x), p(x), p(0 * x))"""
    *values, start = map(float, output(sys.executable, "-c", script, cwd=tmp_path).split())
    assert values[0] == values[1] == values[2] < start


def test_the_pxd_declares_every_function_of_the_header():
    def functions(path):
        return set(re.findall(r"(cec_\w+)\(", path.read_text()))

    assert functions(PACKAGE / "libcec.pxd") == functions(Path(cec.get_include(), "cec.h"))


@pytest.mark.linux
def test_the_numba_example(capsys):
    module("numba")
    names = runpy.run_path(str(EXAMPLES / "numba/evolution_strategy.py"), run_name="__main__")
    problem, f = names["problem"], names["f"]
    assert f == problem(names["x"]) < problem.f_best + 50 < problem(np.zeros(problem.dim))
    assert numbers_after("f", capsys.readouterr().out) == [f]


def test_the_function_pointer_fills_the_arrays_that_it_is_given():
    case = case_of(cec.problem("g05"))
    evaluate = cec.function_pointer(cec.problem("g05"))
    f, g, h = (np.zeros_like(part) for part in case[3:])
    assert evaluate(evaluate.handle, len(f), case.x.ctypes, None, g.ctypes, 0) == 0
    assert_same_bits(g, case.g)
    assert evaluate(evaluate.handle, len(f), case.x.ctypes, f.ctypes, 0, h.ctypes) == 0
    assert_same_bits(f, case.f)
    assert_same_bits(h, case.h)
    assert evaluate(evaluate.handle, 1, 0, f.ctypes, 0, 0) == -1


def test_the_function_pointer_keeps_its_problem_alive():
    class Watched(cec.Problem):
        pass

    problem = Watched("g24")
    alive, evaluate = weakref.ref(problem), cec.function_pointer(problem)
    del problem
    gc.collect()
    assert alive().address == evaluate.handle
    del evaluate
    gc.collect()
    assert alive() is None


def test_only_our_own_problems_have_a_function_pointer():
    with pytest.raises(TypeError, match="takes a problem"):
        cec.function_pointer("g01")
    with pytest.raises(TypeError, match="not Run"):
        cec.function_pointer(cec.Run(cec.problem("g01"), 10))
    with pytest.raises(TypeError, match="not evaluated by libcec"):
        cec.function_pointer(_core.ForeignProblem("mine", [0], [1], 0, 0, print))
