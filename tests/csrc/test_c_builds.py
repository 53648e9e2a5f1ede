"""The C library under sanitizers, other compilers and another processor."""

import os
import platform
import struct
import subprocess
import sys

import numpy as np
import pytest
from native_support import reference_cases
from support import ROOT, assert_same_bits, assert_within_fast_tolerance, module, program

import cec_native as cec
from cec_native import _core, native

sys.path.insert(0, str(ROOT / "tools"))
from code_paths import VECTOR_SETS
from native_build import STRICT_FLAGS, Build, Unit
from toolchain import Toolchain, zig

MACH_O = 0xFEEDFACF
ON_X86_LINUX = (sys.platform, platform.machine()) == ("linux", "x86_64")


def link(source, archives, compiler="cc", flags=()):
    target = archives[0].with_name(source.stem)
    command = [compiler, *flags, f"-I{ROOT}/csrc/include", source, *archives, "-lm", "-lpthread"]
    subprocess.run([*command, "-o", target], check=True)
    return target


def run_on(code_path, command, **options):
    env = {**os.environ, "CEC_NATIVE_CODE_PATH": code_path}
    done = subprocess.run(command, env=env, capture_output=True, timeout=600, **options)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


@pytest.fixture(scope="module")
def installed_c_tests(tmp_path_factory):
    """They link the library by its former name, so that they try each forwarder too."""
    folder, target = native.get_library_dir(), tmp_path_factory.mktemp("c") / "tests"
    flags = [f"-I{cec.get_include()}", f"-L{folder}", f"-Wl,-rpath,{folder}", "-lcec", "-lm"]
    command = [program("cc"), *STRICT_FLAGS, ROOT / "tests/csrc/test_library.c", *flags]
    subprocess.run([*command, "-lpthread", "-o", target], check=True)
    return target


@pytest.mark.posix
def test_c_tests_on_the_installed_library(installed_c_tests, tmp_path, code_path):
    assert run_on(code_path, [installed_c_tests], cwd=tmp_path) == b"all checks hold\n"


@pytest.mark.builds
@pytest.mark.parametrize("sanitizers", ["address,undefined,float-cast-overflow", "thread"])
def test_c_tests_under_sanitizers(sanitizers, tmp_path):
    flags = ["-O1", f"-fsanitize={sanitizers}", "-fno-sanitize-recover=all"]
    # What threads share is the same on every code path.
    without = [isa.name for isa in VECTOR_SETS] if sanitizers == "thread" else []
    build = Build(Toolchain(["cc"], flags), tmp_path, without)
    archives = [build.static_drop_in, build.static_library]
    tests = link(ROOT / "tests/csrc/test_library.c", archives, flags=flags)
    drop_in = link(ROOT / "tests/csrc/threads.c", archives, flags=flags)
    for code_path in _core.code_paths() if build.vector_sets else ["scalar"]:
        assert run_on(code_path, [tests], cwd=tmp_path) == b"all checks hold\n"
        run_on(code_path, [drop_in], cwd=tmp_path)


def every_problem(mode):
    for info in cec.catalog():
        for dim in info.dims[:3]:
            if info.suite != "cec2017":
                yield cec.problem(info.id, dim, mode=mode, noise=False)
        if info.instance_dim_range:
            yield cec.problem(info.id, 13, mode=mode, instance=1)


# With no elementary function, these must give the same bits with any C library.
ARITHMETIC_ONLY = {"cec2006/g07", "cec2006/g20", "cec2010/C03", "kleeminty"}


def check_values(command, code_path, same_c_library):
    rng = np.random.default_rng(0)
    cases = [(p, rng.uniform(p.lower, p.upper, (15, p.dim))) for p in every_problem("exact")]
    for fast in (0, 1):
        request = b"".join(
            f"{p.id} {p.dim} {fast} {p.instance} {len(x)}\n".encode() + x.tobytes()
            for p, x in cases
        )
        answer = np.frombuffer(run_on(code_path, command, input=request))
        for p, x in cases:
            expected = np.concatenate([part.ravel() for part in p.evaluate(x)])
            values, answer = np.split(answer, [expected.size])
            identical = p.id in ARITHMETIC_ONLY or (same_c_library and not fast)
            check = assert_same_bits if identical else assert_within_fast_tolerance
            check(values, expected, f"{p} on {code_path}, fast={fast}")


def check_cec2019(command, code_path, variant):
    """F1 to F3 call no C library, and have one set of bits with 80-bit numbers and one without."""
    cases = [case for case in reference_cases(f"more/cec2019{variant}") if case.number <= 3]
    request = b"".join(
        f"cec2019/{c.label} {c.x.shape[1]} 0 0 {len(c.x)}\n".encode() + c.x.tobytes() for c in cases
    )
    answer = np.frombuffer(run_on(code_path, command, input=request))
    assert_same_bits(answer, np.concatenate([case.f for case in cases]), code_path)


@pytest.mark.builds
@pytest.mark.skipif(not ON_X86_LINUX, reason="the cross compiler and tcc are set up for x86-64")
@pytest.mark.parametrize(
    ("compiler", "flags", "emulator", "code_paths"),
    [
        # Clang builds the Windows wheel too, whose tests run its SSE2.
        ("clang", STRICT_FLAGS, None, [path for path in _core.code_paths() if path != "sse2"]),
        ("tcc", [], None, ["scalar"]),  # it has no vector extensions
        ("aarch64-linux-gnu-gcc", [*STRICT_FLAGS, "-static"], "qemu-aarch64", ["neon", "scalar"]),
    ],
    ids=["clang", "tcc", "arm64"],
)
def test_other_toolchains(compiler, flags, emulator, code_paths, tmp_path):
    without = ["baseline"] if compiler == "clang" else []
    archives = [Build(Toolchain([program(compiler)], flags), tmp_path, without).static_library]
    launcher = [program(emulator)] if emulator else []
    evaluate = link(ROOT / "tests/csrc/evaluate.c", archives, compiler, flags)
    tests = link(ROOT / "tests/csrc/test_library.c", archives, compiler, flags)
    for code_path in code_paths:
        check_values([*launcher, evaluate], code_path, same_c_library=not emulator)
        check_cec2019([*launcher, evaluate], code_path, "-double" if emulator else "")
    assert run_on(code_paths[0], [*launcher, tests], cwd=tmp_path) == b"all checks hold\n"


@pytest.mark.builds
@pytest.mark.parametrize(("processor", "code"), [("x86_64", 0x1000007), ("aarch64", 0x100000C)])
def test_macos_compiles_and_links(processor, code, tmp_path):
    """Nothing of it can run here, so it is not optimised."""
    module("ziglang")
    compiler = zig("cc", "-target", f"{processor}-macos")
    flags = ["-O0", "-fno-sanitize=undefined", *STRICT_FLAGS]
    build = Build(Toolchain(compiler, flags), tmp_path)
    assert len(build.vector_sets) == (3 if processor == "x86_64" else 1)
    binaries = [file for file in build.libraries() if file.suffix != ".a"]
    ways = {
        "new": ("test_library.c", ["-lcec_native"]),
        "former": ("test_library.c", ["-lcec"]),
        "drop_in": ("caller.c", ["-lcec_compat"]),
        "static": ("threads.c", [build.static_drop_in, build.static_library]),
    }
    for name, (source, libraries) in ways.items():
        binaries.append(tmp_path / name)
        command = [*compiler, *flags[:2], f"-I{ROOT}/csrc/include", ROOT / "tests/csrc" / source]
        subprocess.run([*command, f"-L{tmp_path}", *libraries, "-o", binaries[-1]], check=True)
    (tmp_path / "module.c").write_text("#include <cec.h>\nvoid *entry = (void *)cec_evaluate;\n")
    module_object = build.compile(Unit(tmp_path / "module.c", is_ours=False))
    binaries.append(tmp_path / "module.so")
    build.toolchain.extension(binaries[-1], [module_object, *build.inputs_of_extension()])

    contents = {file.name: file.read_bytes() for file in binaries}
    assert {struct.unpack_from("<2I", content) for content in contents.values()} == {(MACH_O, code)}
    library = b"@rpath/libcec_native.dylib\0"
    for name in ("libcec.dylib", "libcec_compat.dylib"):
        assert library in contents[name] and b"@loader_path\0" in contents[name]
    assert library in contents["module.so"] and b"@loader_path/lib\0" in contents["module.so"]
    assert library not in contents["fcnsuite.so"]
    for name in ("libcec_compat.dylib", "fcnsuite.so"):
        assert b"_dladdr\0" in contents[name]  # by which the drop-in keeps itself loaded


@pytest.mark.parametrize("compiler", ["cl", "x86_64-w64-mingw32-gcc"])
@pytest.mark.parametrize(
    ("system", "advice"), [("win32", "the package ziglang"), ("linux", "build-essential")]
)
@pytest.mark.linux
def test_a_compiler_that_we_cannot_use_says_which_to_install(compiler, system, advice, monkeypatch):
    monkeypatch.setenv("CC", compiler)
    monkeypatch.setattr(sys, "platform", system)
    with pytest.raises(SystemExit, match=f"with the C compiler '{compiler}'.*{advice}"):
        Toolchain()
