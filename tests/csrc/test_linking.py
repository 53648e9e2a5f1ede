"""The package holds one shared library, and every released way to link it still works."""

import ctypes
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from native_support import build, config, drop_in_symbols, output, public_functions
from support import ROOT, missing, program

import cec_native as cec
from cec_native import _core, native

pytestmark = pytest.mark.linux
LIBRARIES = Path(native.get_library_dir())
INCLUDE = f"-I{cec.get_include()}"
# Each program prints g24's objective at (1, 2), which is -3.
THROUGH_LIBRARY = """#include <cec.h>
    #include <stdio.h>
    int main(void) {
        cec_problem *p;
        double x[] = {1, 2}, f;
        if (cec_problem_create(&p, "g24", 0, NULL, NULL) || cec_evaluate(p, 1, x, &f, 0, 0))
            return 1;
        printf("%g", f);
    }"""
THROUGH_DROP_IN = """#include <cec_compat.h>
    #include <stdio.h>
    int main(void) {
        double x[] = {1, 2}, f, g[2];
        g24(x, &f, g, NULL, 2, 1, 2, 0);
        printf("%g", f);
    }"""
PROGRAMS = {"cec": THROUGH_LIBRARY, "cec_compat": THROUGH_DROP_IN}


def compiled(text, target, *flags):
    source = target.with_name("source.c")
    source.write_text(text)
    return build(source, target, INCLUDE, *flags)


def needed(binary):
    """Return those of our libraries that a binary loads."""
    listing = output(program("readelf"), "--dynamic", binary)
    return re.findall(r"\(NEEDED\).*\[(libcec.*)\]", listing)


def symbols(library, *options):
    command = [program("nm"), "--defined-only", "--extern-only", *options, LIBRARIES / library]
    return set(re.findall(r"^\w+ \w (\S+)$", output(*command), re.M))


def test_the_extension_and_the_drop_in_hold_no_copy_of_the_library():
    library_size = (LIBRARIES / "libcec_native.so").stat().st_size
    for file in (Path(_core.__file__), LIBRARIES / "libcec_compat.so", LIBRARIES / "libcec.so"):
        assert needed(file) == ["libcec_native.so"]
        assert file.stat().st_size < library_size / 4
    assert not symbols("libcec_compat.a") & symbols("libcec.a")
    assert needed(LIBRARIES / "fcnsuite.so") == []
    assert not any(file.is_symlink() for file in LIBRARIES.iterdir())  # A wheel cannot hold one.


def test_only_the_intended_symbols_are_exported():
    (table,) = symbols("libcec_native.so", "-D") ^ public_functions()
    assert table.startswith("cec_native_interface_")
    assert symbols("libcec.so", "-D") == public_functions()
    entry_points = drop_in_symbols()
    assert symbols("libcec_compat.so", "-D") == symbols("fcnsuite.so", "-D") == entry_points

    # An archive cannot hide its names, so they must not clash with a program's.
    for name in symbols("libcec.a") | (symbols("libcec_compat.a") - entry_points):
        assert name.startswith("cec_")


def test_a_new_program_does_not_need_the_name_that_hdmi_shares(tmp_path):
    main = compiled(THROUGH_LIBRARY, tmp_path / "main", *config("--libs"))
    assert needed(main) == ["libcec_native.so"] and output(main) == "-3"


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_linked_before_an_upgrade_runs_after_it(name, tmp_path):
    """A program keeps only a library's name, folder and symbols. A stub gives it those of 0.1.0."""
    folder = tmp_path / "lib"
    folder.mkdir()
    stub = "void cec_problem_create(void) {}\nvoid cec_evaluate(void) {}\nvoid g24(void) {}\n"
    compiled(stub, folder / f"lib{name}.so", "-shared", "-fPIC", f"-Wl,-soname,lib{name}.so")
    flags = [f"-L{folder}", f"-Wl,-rpath,{folder}", f"-l{name}", "-lm"]
    main = compiled(PROGRAMS[name], tmp_path / "main", *flags)
    assert needed(main) == [f"lib{name}.so"]
    shutil.copytree(LIBRARIES, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.a"))
    assert output(main) == "-3"


@pytest.mark.parametrize("name", PROGRAMS)
def test_the_flags_that_config_used_to_print(name, tmp_path):
    flags = [f"-L{LIBRARIES}", f"-Wl,-rpath,{LIBRARIES}", f"-l{name}", "-lm"]
    assert output(compiled(PROGRAMS[name], tmp_path / "main", *flags)) == "-3"


@pytest.mark.parametrize("name", ["libcec.so", "libcec_native.so"])
def test_ctypes_opens_either_name(name):
    library = ctypes.CDLL(str(LIBRARIES / name))
    assert library.cec_dim(ctypes.c_void_p((problem := cec.problem("g01")).address)) == problem.dim


@pytest.mark.parametrize(
    ("name", "package"), [("cec", "cec-native"), ("cec_compat", "cec-native-compat")]
)
def test_a_wholly_static_program_through_pkg_config(name, package, tmp_path):
    if not Path(output(program("cc"), "-print-file-name=libc.a").strip()).is_absolute():
        missing("the static C library is not installed")
    variables = {"PKG_CONFIG_PATH": str(LIBRARIES / "pkgconfig")}
    flags = shlex.split(output(program("pkg-config"), "--static", "--libs", package, env=variables))
    main = compiled(PROGRAMS[name], tmp_path / "main", "-static", *flags)
    assert needed(main) == [] and output(main) == "-3"


def test_a_programs_own_functions_do_not_replace_those_that_the_drop_in_calls(tmp_path):
    own = "\nint cec_evaluate(void) { return 0; }\nint cec_catalog_find(void) { return 0; }\n"
    main = compiled(THROUGH_DROP_IN + own, tmp_path / "main", "-rdynamic", *config("--compat-libs"))
    assert output(main) == "-3"


def test_another_release_on_the_library_path_does_not_replace_ours(tmp_path, monkeypatch):
    compiled("int other;\n", tmp_path / "libcec_native.so", "-shared", "-fPIC")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path), prepend=":")
    script = "import cec_native; assert cec_native.problem('g24')([1, 2]) == -3"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_drop_in_stays_loaded_after_dlclose(tmp_path):
    """The way that macOS takes works on Linux too, so it is tried here beside a plain library."""
    source = """#define _GNU_SOURCE
        #include <dlfcn.h>
        #include <stdio.h>
        int main(int count, char **paths) {
            for (int i = 1; i < count; i++) {
                dlclose(dlopen(paths[i], RTLD_NOW));
                puts(dlopen(paths[i], RTLD_NOW | RTLD_NOLOAD) ? "stays" : "goes");
            }
        }"""
    plain = compiled("int plain;\n", tmp_path / "plain.so", "-shared", "-fPIC")
    flags = ["-shared", "-fPIC", "-D_GNU_SOURCE", "-ldl"]
    as_on_macos = build(ROOT / "csrc/system/macos_stay_loaded.c", tmp_path / "macos.so", *flags)
    libraries = [plain, as_on_macos, LIBRARIES / "libcec_compat.so", LIBRARIES / "fcnsuite.so"]
    said = output(compiled(source, tmp_path / "main", "-ldl"), *libraries)
    assert said.split() == ["goes", "stays", "stays", "stays"]
