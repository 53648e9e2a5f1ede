import glob
import os
import sys

import pytest
from hypothesis import settings
from support import shared

from cec_native import _core

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


MARKERS = {
    "linux": ("needs Linux, or a tool that only its tests install", sys.platform == "linux"),
    "posix": ("needs fork, signals or limits that Windows lacks", os.name == "posix"),
    "windows": ("is about Windows alone", sys.platform == "win32"),
}


def pytest_configure(config):
    for name, (meaning, _) in MARKERS.items():
        config.addinivalue_line("markers", f"{name}: {meaning}; left out elsewhere")
    # Doctests import every module, and each of these is for one system.
    systems = os.path.join(glob.escape(os.path.dirname(_core.__file__)), "_system", "_*")
    config.option.ignore_glob = [*(config.option.ignore_glob or ()), systems]


def pytest_collection_modifyitems(config, items):
    """Not a skip, which says that something is missing."""
    foreign = [name for name, (_, applies) in MARKERS.items() if not applies]
    left_out = dict.fromkeys(item for item in items if any(map(item.get_closest_marker, foreign)))
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]


@pytest.fixture(scope="session", autouse=True)
def _empty_data_home(tmp_path_factory):
    """Keep the tests away from whatever the user has installed or chosen."""
    with pytest.MonkeyPatch.context() as patch:
        for name in ("CEC_NATIVE_MODE", "CEC_NATIVE_NOISE", "CEC_NATIVE_REVISION"):
            patch.delenv(name, raising=False)
        patch.setenv("CEC_NATIVE_DATA", os.fspath(tmp_path_factory.mktemp("data-home")))
        yield


@pytest.fixture(scope="session")
def cec2017_folder():
    """The organisers' inputData folder, for `data_dir`."""
    return shared("official-data/cec2017/inputData")


@pytest.fixture(params=list(dict.fromkeys(["avx512", *_core.code_paths()])))
def code_path(request, monkeypatch):
    """Each instruction set that this machine can run, for the problems created in a test."""
    if request.param not in _core.code_paths():
        pytest.skip("this processor has no AVX-512")
    monkeypatch.setenv("CEC_NATIVE_CODE_PATH", request.param)
    return request.param
