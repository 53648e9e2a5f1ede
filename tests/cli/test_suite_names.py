"""A competition that has no suite of its own is refused with a pointer to `--protocol`."""

import pytest
from support import cli_in_process

import cec_native as cec
from cec_native import baselines, protocols
from cec_native.competitions import COMPETITIONS, SUITES

PROTOCOLS = sorted({name for _, name in COMPETITIONS} - set(SUITES))


@pytest.mark.parametrize("name", PROTOCOLS)
def test_the_refusal_names_the_protocol_and_its_suites(name):
    with pytest.raises(ValueError, match=f"--protocol {name}") as refusal:
        cec.suite(name, 30)
    advice = str(refusal.value).partition("is a protocol")[2]
    assert all(f"{suite} " in advice for suite, protocol in COMPETITIONS if protocol == name)


@pytest.mark.parametrize(
    "call",
    [
        lambda: cec.problem("CEC2024/C01", 30),
        lambda: cec.catalog("cec2024-bound"),
        lambda: protocols.protocol("CEC 2024"),
        lambda: baselines.load("lshade", "cec2024"),
    ],
)
def test_in_python(call):
    with pytest.raises(ValueError, match="protocol='cec2024'"):
        call()


@pytest.mark.parametrize(
    "command",
    [
        "list cec2025",
        "info cec2025",
        "eval cec2025/F1 --dim 30",
        "data install cec2025",
        "verify cec2025",
        "run cec2025 --algorithm random --out out",
        "compare ede random --suite cec2025",
    ],
)
def test_on_the_command_line(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cli_in_process(*command.split())
    assert done.returncode == 2 and "--protocol cec2025" in done.stderr


def test_another_year_gets_no_such_advice():
    with pytest.raises(ValueError, match="unknown suite") as refusal:
        cec.suite("cec2023")
    assert "protocol" not in str(refusal.value)
