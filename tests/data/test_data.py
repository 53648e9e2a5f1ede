import errno
import hashlib
import json
import os
import shutil
import socket
import threading
import time
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import numpy as np
import pytest
from support import assert_matches_reference, cli_in_process, shared

import cec_native as cec
from cec_native import data
from cec_native.data import _organisers_files


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("CEC_NATIVE_DATA", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def source(tmp_path, monkeypatch):
    """Made-up files for C02 at D = 10, which the installer takes for the organisers'."""
    folder, rng = tmp_path / "unpacked" / "inputData", np.random.default_rng(0)
    folder.mkdir(parents=True)
    files = {"shift_data_2.txt": rng.random((1, 100)), "M_2_D10.txt": rng.random((10, 10))}
    for name, numbers in files.items():
        np.savetxt(folder / name, numbers, newline="\r\n")
    checksums = {name: _organisers_files.checksum(numbers) for name, numbers in files.items()}
    for module in (data, _organisers_files):
        monkeypatch.setattr(module, "known_checksums", lambda: checksums)
    return folder


@pytest.fixture
def archive(source, tmp_path):
    return Path(shutil.make_archive(tmp_path / "archive", "zip", source.parent))


@pytest.fixture
def server(archive, monkeypatch):
    handler = partial(SimpleHTTPRequestHandler, directory=archive.parent)
    with HTTPServer(("127.0.0.1", 0), handler) as http:
        threading.Thread(target=http.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        url = f"http://127.0.0.1:{http.server_port}/{archive.name}"
        monkeypatch.setattr(_organisers_files, "ARCHIVE_URL", url)
        digest = hashlib.sha256(archive.read_bytes()).hexdigest()
        monkeypatch.setattr(_organisers_files, "ARCHIVE_SHA256", digest)
        yield
        http.shutdown()


def cec2017_status():
    return next(status for status in data.status() if status.suite == "cec2017")


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def assert_usable(source):
    expected = cec.problem("cec2017/C02", 10, data_dir=source).data_checksum
    # By default the C library would refuse these numbers, which fail its own checksums.
    installed = cec.problem("cec2017/C02", 10, data_dir=cec2017_status().folder)
    assert installed.data_checksum == expected
    assert cec2017_status().state == "installed"


@pytest.mark.parametrize("form", ["folder", "parent", "archive"])
def test_install_makes_the_problems_work(source, archive, home, form):
    assert cec2017_status().state == "not installed"
    with pytest.raises(cec.DataError, match="cec-native data install cec2017"):
        cec.problem("cec2017/C02", 10)
    given = {"folder": source, "parent": source.parent, "archive": archive}[form]
    assert data.install("CEC2017", given) == home / "cec2017"
    assert os.listdir(home) == ["cec2017"]
    assert_usable(source)


def test_other_line_ends_and_encodings_pass(source, tmp_path):
    copy = shutil.copytree(source, tmp_path / "copy")
    for path in copy.iterdir():
        path.write_text(path.read_text(), encoding="utf-16")
    data.install("cec2017", copy)
    assert_usable(source)


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(path.read_bytes()[:1000]),
        lambda path: path.write_bytes(path.read_bytes().replace(b"e-01", b"e-02", 1)),
        lambda path: path.write_bytes(b"1 " * 2**21),
        lambda path: path.write_bytes(b""),
        Path.unlink,
    ],
)
def test_a_damaged_file_is_named_and_the_installation_kept(source, home, damage):
    data.install("cec2017", source)
    before = contents(home)
    damage(source / "M_2_D10.txt")
    with pytest.raises(cec.DataError, match=r"M_2_D10\.txt"):
        data.install("cec2017", source)
    assert contents(home) == before


def test_a_wrong_source_is_explained(archive, tmp_path, home):
    archive.write_bytes(archive.read_bytes()[:-200])
    zipfile.ZipFile(tmp_path / "other.zip", "w").close()
    causes = {archive: "truncated", "other.zip": "holds none", "absent": "no file or folder"}
    for name, cause in causes.items():
        with pytest.raises(cec.DataError, match=cause):
            data.install("cec2017", tmp_path / name)
    assert not home.exists()


def test_a_full_disk_loses_nothing(source, home, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    data.install("cec2017", source)
    before = contents(home)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(cec.DataError, match="No space left"):
        data.install("cec2017", source)
    assert contents(home) == before


def test_status_names_damage_and_installing_again_repairs_it(source):
    folder = data.install("cec2017", source)
    (folder / "shift_data_2.txt").write_text("1 2 3")
    (folder / "notes.txt").write_text("mine")
    assert cec2017_status() == ("cec2017", "damaged", folder, ("shift_data_2.txt",))
    data.install("cec2017", source)
    assert_usable(source)
    assert (folder / "notes.txt").read_text() == "mine"


def test_download_happens_once(source, archive, server):
    data.install("cec2017")
    archive.unlink()
    data.install("cec2017")
    assert_usable(source)


def test_a_failed_download_says_what_to_do(archive, server, home):
    archive.write_bytes(b"a page that asks for a login")
    with pytest.raises(cec.DataError, match=r"known checksum.*data install cec2017 FILE"):
        data.install("cec2017")
    archive.unlink()
    with pytest.raises(cec.DataError, match="HTTP 404"):
        data.install("cec2017")
    assert not home.exists()


@pytest.mark.parametrize("said", [b"", b"HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nPK"])
def test_a_stalled_download_ends(said, home, monkeypatch):
    over = threading.Event()

    def stall():
        with listener.accept()[0] as connection:
            connection.recv(4096)
            connection.sendall(said)
            over.wait(10)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=stall, daemon=True).start()
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/archive.zip"
        monkeypatch.setattr(_organisers_files, "ARCHIVE_URL", url)
        monkeypatch.setattr(_organisers_files, "_TIMEOUT", 0.2)
        start = time.monotonic()
        with pytest.raises(cec.DataError, match=r"download failed.*data install cec2017 FILE"):
            data.install("cec2017")
        over.set()
    assert time.monotonic() - start < 9
    assert not home.exists()


def test_command_without_data():
    states = {
        row["suite"]: row["state"]
        for row in json.loads(cli_in_process("data", "status", "--json").stdout)
    }
    assert (states["cec2010"], states["cec2017"]) == ("built in", "not installed")
    refused = cli_in_process("data", "install", "cec2020", ".")
    assert refused.returncode == 2 and "cec2020 is built in" in refused.stderr


def test_command_installs_the_organisers_numbers(cec2017_folder):
    done = cli_in_process("data", "install", "cec2017", cec2017_folder)
    assert done.returncode == 0 and "installed" in done.stdout
    with np.load(shared("reference-values/cec2017.npz")) as values:
        for dim in (10, 30, 50, 100):
            for problem in cec.suite("cec2017", dim):
                case = f"{problem.name}.d{dim}"
                assert_matches_reference(
                    problem.evaluate(values[f"{case}.x"]).g, values[f"{case}.g"]
                )
