"""An experiment in an environment where pip has installed a package from a file or a folder."""

import site
from pathlib import Path

import cec_native as cec
from cec_native.experiment import _inputs, _source_code


def test_reading_pips_records_does_not_call_the_file_hook_for_ever(tmp_path, monkeypatch):
    record = tmp_path / "other-1.0.dist-info"
    record.mkdir()
    (record / "INSTALLER").write_text("pip\n")
    (record / "direct_url.json").write_text("{}")
    monkeypatch.setattr(site, "getsitepackages", lambda: [str(tmp_path)])
    install_hook = _inputs._install_hook

    def as_in_a_new_worker():
        _source_code._installed_from_a_folder.cache_clear()
        _source_code.is_users_file.cache_clear()
        install_hook()

    def reads_a_file(run, rng):
        Path(__file__).read_bytes()
        run.evaluate(run.lower)

    monkeypatch.setattr(_inputs, "_install_hook", as_in_a_new_worker)
    results = cec.benchmark(reads_a_file, "g24", runs=1, budget=5, progress=False)
    assert results.complete
