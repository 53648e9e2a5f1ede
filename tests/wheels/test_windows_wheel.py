"""The Windows wheel's libraries, with tools that run on Linux. Their programs run under Wine.

tools/test_windows.py runs the other tests, in a Windows Python.
"""

import shutil
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from native_support import (
    BY_POINT,
    OBJECTIVES,
    WARNINGS,
    drop_in_symbols,
    execute,
    public_functions,
    write_built_in_data,
)
from support import ROOT, missing, module, program

import cec_native as cec

sys.path.insert(0, str(ROOT / "tools"))
import wine
from toolchain import zig

pytestmark = [pytest.mark.wheels, pytest.mark.linux]
HERE = Path(__file__).parent
GCC, GXX = wine.COMPILERS.values()
F1_AT_ORIGIN = cec.problem("cec2020/F1", 10)(np.zeros(10))  # it only adds and multiplies


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    wheels = sorted(ROOT.glob("dist/*win_amd64.whl")) or missing("run `make wheels` first")
    folder = tmp_path_factory.mktemp("my wheel")
    with zipfile.ZipFile(wheels[-1]) as wheel:
        wheel.extractall(folder)
    yield folder / "cec_native"
    wine.stop()


def run(*command, cwd, **variables):
    return wine.output(*command, cwd=cwd, variables=wine.environment() | variables)


def tables(library):
    pe = module("pefile").PE(str(library))
    assert pe.FILE_HEADER.Machine == 0x8664
    exports = {entry.name.decode() for entry in pe.DIRECTORY_ENTRY_EXPORT.symbols if entry.name}
    imports = {
        entry.dll.decode().lower(): {(symbol.name or b"").decode() for symbol in entry.imports}
        for entry in pe.DIRECTORY_ENTRY_IMPORT
    }
    return exports, imports


def test_only_the_public_names_are_exported(package):
    (table,) = tables(package / "lib/cec.dll")[0] - public_functions()
    assert tables(package / "lib/cec.dll")[0] == {*public_functions(), table}
    assert tables(package / "_core.pyd")[1]["cec.dll"] == {table}
    assert tables(package / "_core.pyd")[0] == {"PyInit__core"}
    plain = {*BY_POINT, *OBJECTIVES, "cec17_test_COP", "cec_next_run", "cec_end_run"}
    for name in ("cec_compat", "fcnsuite"):
        exports = tables(package / f"lib/{name}.dll")[0]
        microsofts = {symbol for symbol in exports if symbol.startswith("?")}
        assert exports - microsofts == drop_in_symbols()
        assert sorted(symbol[1:].partition("@")[0] for symbol in microsofts) == sorted(plain)


def test_each_needs_only_windows_and_calls_its_elementary_functions(package):
    for file in package.glob("lib/*.dll"):
        imports = tables(file)[1]
        assert all(dll.startswith(("api-ms-win-crt-", "kernel32")) for dll in imports)
        assert imports["api-ms-win-crt-math-l1-1-0.dll"] >= {"sin", "cos", "exp", "log", "pow"}


def microsofts(source, *flags):
    """Clang, as Microsoft's compiler. Its C library is not here, so the programs use none."""
    target = source.with_suffix(".obj")
    options = ["--target=x86_64-pc-windows-msvc", "-ffreestanding", "-Wall", "-Werror", "-c"]
    execute(program("clang"), *options, *flags, source, "-o", target)
    return target


@pytest.mark.parametrize("library", ["cec_compat", "fcnsuite"])
def test_a_program_with_microsofts_cpp_names(package, library, tmp_path):
    declarations = [f"void {name}(P, P, P, P, int, int, int, int);" for name in BY_POINT]
    declarations += [f"void {name}(P, P, int, int, int);" for name in OBJECTIVES]
    declarations += ["void cec17_test_COP(P, P, P, P, int, int, int);"]
    declarations += ["void cec_next_run(), cec_end_run();"]
    every = ", ".join(f"(void *){name}" for name in [*BY_POINT, *OBJECTIVES, "cec17_test_COP"])
    (tmp_path / "main.cpp").write_text(f"""
        typedef double *P;
        {" ".join(declarations)}
        void *every[] = {{{every}}};
        extern double *OShift;
        extern int *SS, ini_flag;
        int n_flag = 1;
        extern "C" int _fltused;
        int _fltused;
        double x[10], point[] = {{1, 2}}, f, g[2], value;
        extern "C" int start() {{
            cec_next_run();
            cec20_test_func(x, &value, 10, 1, 1);
            g24(point, &f, g, 0, 2, 1, 2, 0);
            cec_end_run();
            return value != {F1_AT_ORIGIN!r} || f != -3 || OShift || SS || ini_flag || !n_flag;
        }}""")
    shutil.copy(package / "include/cec_globals.c", tmp_path)
    objects = [microsofts(tmp_path / name) for name in ("main.cpp", "cec_globals.c")]
    options = ["-entry:start", "-subsystem:console", "-nodefaultlib", "-out:main.exe"]
    execute(*zig("lld-link"), *options, *objects, package / f"lib/{library}.lib", cwd=tmp_path)
    shutil.copy(package / f"lib/{library}.dll", tmp_path)
    assert run(tmp_path / "main.exe", cwd=tmp_path) == ""


@pytest.mark.parametrize("suffix", [".c", ".cpp"])
def test_microsofts_compiler_exports_an_algorithm_and_its_version(package, suffix, tmp_path):
    linkage = 'extern "C"' if suffix == ".cpp" else ""
    (tmp_path / f"one{suffix}").write_text(f"""#include <cec.h>
        {linkage} CEC_EXPORT int optimise(cec_run *run, uint64_t seed) {{
            return cec_run_dim(run);
        }}""")
    (tmp_path / f"two{suffix}").write_text("#include <cec.h>\n#include <cec_compat.h>\n")
    objects = [microsofts(file, f"-I{package}/include") for file in tmp_path.glob(f"*{suffix}")]
    options = ["-dll", "-noentry", "-nodefaultlib", "-out:mine.dll"]
    execute(*zig("lld-link"), *options, *objects, package / "lib/cec.lib", cwd=tmp_path)
    assert tables(tmp_path / "mine.dll")[0] == {"optimise", "cec_built_for"}


def test_the_cmake_example(package, tmp_path):
    settings = {"SYSTEM_NAME": "Windows", "PREFIX_PATH": package / "lib/cmake"}
    settings |= {"C_COMPILER": program(GCC), "CXX_COMPILER": program(GXX)}
    settings |= {"EXE_LINKER_FLAGS": "-static"}
    options = [f"-DCMAKE_{name}={value}" for name, value in settings.items()]
    execute(program("cmake"), "-S", ROOT / "examples/cmake", "-B", tmp_path, *options)
    execute("cmake", "--build", tmp_path)
    ids = [line.split()[0] for line in run(tmp_path / "catalog.exe", cwd=tmp_path).splitlines()]
    assert ids == [info.id for info in cec.catalog()]
    assert f"{F1_AT_ORIGIN:.17g}" in run(tmp_path / "relinked.exe", cwd=tmp_path)


def test_pkg_config_names_nothing_that_windows_lacks(package):
    variables = {"PKG_CONFIG_PATH": str(package / "lib/pkgconfig")}
    options = ["--static", "--libs-only-l", "--libs-only-other", "cec-native", "cec-native-compat"]
    flags = execute(program("pkg-config"), *options, env=variables).stdout.split()
    assert flags == [b"-lcec", b"-lcec_compat"]


def test_data_in_a_folder_with_a_long_path_in_another_script(package, tmp_path):
    home = tmp_path.joinpath(*["данные 数据" * 5] * 6)
    home.mkdir(parents=True)
    write_built_in_data("cec2020", home)
    (tmp_path / "main.c").write_text(
        f"""#include <cec.h>
        #include <stdio.h>
        int main(void) {{
            cec_problem *p;
            cec_error error;
            const cec_options options = {{.data_dir = "{home.relative_to(tmp_path)}"}};
            if (cec_problem_create(&p, "cec2020/F1", 10, &options, &error)) return 1;
            if (!cec_problem_create(&p, "cec2017/C01", 10, NULL, &error)) return 2;
            puts(error.message);
        }}""",
        encoding="utf-8",
    )
    flags = [f"-I{package}/include", package / "lib/cec.lib", "-o", "main.exe"]
    execute(program(GCC), *WARNINGS, "main.c", *flags, cwd=tmp_path)
    shutil.copy(package / "lib/cec.dll", tmp_path)
    said = run(tmp_path / "main.exe", cwd=tmp_path, CEC_NATIVE_DATA="")
    assert "\\AppData\\Local\\cec-native\\data/cec2017/" in said


def test_the_mex_build(package, tmp_path):
    """There is no Octave for Windows here. So Linux's runs the build as if it were on Windows, and
    each MEX file becomes a program, with a host that stands in for Matlab."""
    (tmp_path / "ispc.m").write_text("function yes = ispc()\n  yes = true;\nend\n")
    (tmp_path / "mexext.m").write_text("function text = mexext()\n  text = 'exe';\nend\n")
    (tmp_path / "mkoctfile.m").write_text(f"""function [output, status] = mkoctfile(varargin)
          start = '{program(GCC)} -Wall -Werror -I"$HOST" "$HOST/mex_host.c" ';
          [status, output] = system([start strjoin(varargin(2:end))]);
        end""")
    script = "addpath(pwd, getenv('MEX')); cec_native_mex('out'); cec_native_mex('out');"
    command = [program("octave-cli"), "--norc", "--no-history", "--quiet", "--eval", script]
    execute(*command, cwd=tmp_path, env={"MEX": str(package / "mex"), "HOST": str(HERE)})

    def call(name, *arguments, **variables):
        return run(tmp_path / f"out/{name}.exe", name, *arguments, cwd=tmp_path, **variables)

    assert float(call("cec20_func", "1", *"0" * 10)) == F1_AT_ORIGIN
    expected = cec.problem("cec2022/F3", 10)(np.ones(10))
    assert float(call("cec22_func", "3", *"1" * 10)) == pytest.approx(expected, rel=1e-12)
    assert float(call("benchmark_func", "1", "3", "4")) == cec.problem("cec2005/F1", 2)([3, 4])
    assert "has no dimension 3" in call("cec17_func", "1", *"0" * 3)
    recorder = wine.windows_path(package / "lib/cec_compat.dll")
    assert call("cec_next_run") == call("cec_next_run", CEC_NATIVE_RECORDER=recorder) == ""
    assert call("cec_end_run", CEC_NATIVE_RECORDER=recorder) == ""
    assert "cannot record" in call("cec_next_run", CEC_NATIVE_RECORDER="absent.dll")
