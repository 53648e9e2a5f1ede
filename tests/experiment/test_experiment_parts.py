"""Experiments that grow, split and merge, and journals that other programs touch."""

import json
import shutil
from collections import Counter
from pathlib import Path

import pytest
from experiment_support import run_arguments, search, small
from hypothesis import given
from hypothesis import strategies as st
from support import cli_in_process, module

import cec_native as cec
from cec_native.experiment._plan import runs_to_make
from cec_native.results import Case

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "results-format-1"
TWO = ["cec2020/F1", "cec2020/F2"]


def test_a_grown_experiment_equals_one_made_in_one_go(tmp_path):
    small(search, TWO[1], dims=10, runs=2, out=tmp_path)
    steps = [(TWO[1], 10, 3, 2), (TWO, 10, 3, 3), (TWO, [5, 10], 3, 6)]
    for problems, dims, runs, reused in steps:
        kept = (tmp_path / "runs.jsonl").read_bytes()
        grown = small(search, problems, dims=dims, runs=runs, out=tmp_path)
        assert grown == cec.load_results(tmp_path) == small(search, problems, dims=dims, runs=runs)
        assert grown.reused == reused and (tmp_path / "runs.jsonl").read_bytes().startswith(kept)


def test_asking_for_less_or_for_others_loses_nothing(tmp_path):
    small(search, "g24", out=tmp_path)
    assert small(search, "g08", out=tmp_path) == small(search, "g08")
    assert small(runs=2, out=tmp_path) == small(runs=2)
    assert cec.load_results(tmp_path) == small()


def test_a_larger_plan_that_was_given_up_leaves_no_trace(tmp_path):
    def failing(run, rng):
        search(run, rng, size=50 // (run.id != "cec2006/g06"))

    assert small(failing, ["g06", "g08", "g24"], out=tmp_path).failures
    assert small(failing, out=tmp_path) == cec.load_results(tmp_path)
    assert cec.load_results(tmp_path).complete


def test_new_problems_need_the_folders_budget(tmp_path):
    small(search, "g24", out=tmp_path)
    with pytest.raises(ValueError, match="budget was 1000, now 2000"):
        small(search, "g08", budget=2000, out=tmp_path)


def test_new_problems_are_timed_with_the_old(tmp_path):
    small(search, "g24", complexity=True, out=tmp_path)
    small(complexity=True, out=tmp_path)
    assert cec.load_results(tmp_path).complexity[0].problems == ("cec2006/g08", "cec2006/g24")


@given(st.integers(1, 40), st.integers(1, 30), st.integers(1, 50))
def test_shards_part_the_runs_evenly_and_keep_theirs_when_more_are_asked(problems, runs, shares):
    def shards(runs):
        cases = [Case(f"s/{n}", 2, runs, 1, (1,)) for n in range(problems)]
        dealt = (runs_to_make(cases, (k, shares)) for k in range(1, shares + 1))
        return [[(case.problem, number) for case, number in share] for share in dealt]

    parts = shards(runs)
    assert sum(map(len, parts)) == len({run for part in parts for run in part}) == problems * runs
    assert max(map(len, parts)) - min(map(len, parts)) <= 1
    for part, grown in zip(parts, shards(runs + 3), strict=True):
        assert set(part) <= set(grown)


def test_no_shard_gets_all_the_long_runs():
    cases = [Case(f"s/{n}", 2, 24, 1, (1,)) for n in range(8)]
    assert set(Counter(case for case, _ in runs_to_make(cases, (3, 8))).values()) == {3}


def test_merged_shards_equal_the_experiment_made_in_one_go(tmp_path):
    parts = [small(shard=(k, 4), out=tmp_path / str(k), complexity=True) for k in (1, 2, 3, 4)]
    assert [len(part.runs) for part in parts] == [2, 2, 1, 1]
    parts[3].save(tmp_path / "4.zip")
    assert not cec.merge([tmp_path / "1", parts[1]], out=tmp_path / "all").complete
    merged = cec.merge([tmp_path / "3", tmp_path / "4.zip", parts[1]], out=tmp_path / "all")
    assert merged == cec.load_results(tmp_path / "all") == cec.merge(parts) == small()
    assert (merged.departures, merged.complexity) == (small().departures, parts[0].complexity)
    assert small(out=tmp_path / "all").reused == 6


def test_parts_with_other_problems_and_dimensions_merge():
    problems = ["cec2010/C01", "cec2010/C02"]
    parts = [small(search, p, dims=d, complexity=True) for p in problems[::-1] for d in (30, 10)]
    merged = cec.merge(parts)
    assert merged == small(search, problems)
    assert merged.complexity[0].problems == tuple(problems)
    mean = (parts[1].complexity[0].t2 + parts[3].complexity[0].t2) / 2
    assert merged.complexity[0].t2 == pytest.approx(mean)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ({"seed": 1}, "seed is 0 in one and 1 in the other"),
        ({"budget": 2000}, "budget is 1000 in one and 2000"),
        ({"parameters": {"size": 10}}, "parameter 'size' is 50"),
        ({"mode": "fast"}, "mode is 'exact'"),
        ({"name": "Other"}, "name is 'search'"),
    ],
)
def test_parts_with_other_settings_are_refused_by_name(other, cause, tmp_path):
    small(search, "g08", out=tmp_path / "a")
    small(search, "g24", out=tmp_path / "b", **other)
    with pytest.raises(ValueError, match=rf"\ba and .*\bb have different settings: .*{cause}"):
        cec.merge([tmp_path / "a", tmp_path / "b"], out=tmp_path / "all")
    assert not (tmp_path / "all").exists()


def test_parts_of_a_changed_algorithm_are_not_merged_silently():
    def version(text, step):
        cell = {"__name__": "cell", "STEP": step}
        exec(f"def mine(run, rng): run(run.lower + STEP * rng.random(run.dim){text})", cell)
        return cell["mine"]

    with pytest.raises(ValueError, match="changed"):
        cec.merge([small(version(f" {sign} 2", 1), shard=(k, 2)) for k, sign in enumerate("*/", 1)])
    first = small(version("", 1), shard=(1, 2))
    shards = (small(version(*edit), shard=(2, 2)) for edit in ((" / 2", 1), ("", 2)))
    for other in (*shards, small(version("", 2))):
        with pytest.raises(ValueError, match=r"changed.*--allow-changed"):
            cec.merge([first, other])
        assert (
            "changed between runs" in cec.merge([first, other], allow_changed=True).departures[-1]
        )


def test_cocos_logs_are_merged_too(tmp_path):
    module("cocoex")
    options = {"dims": 2, "runs": 2, "budget": 100}
    for k in (1, 2):
        small("random", "bbob-constrained/f1", shard=(k, 2), out=tmp_path / str(k), **options)
    cec.merge([tmp_path / "1", tmp_path / "2"], out=tmp_path / "all")
    assert len(list(tmp_path.glob("all/coco/f1_d2_i[12]/*.info"))) == 2


def test_the_commands_shard_and_merge(tmp_path):
    for k in (1, 2):
        done = cli_in_process(*run_arguments(tmp_path / str(k), "search", "--shard", f"{k}/2"))
        assert done.returncode == 0 and f"Shard {k}/2 is finished" in done.stdout
    done = cli_in_process(
        "merge", tmp_path / "1", tmp_path / "2", "--out", tmp_path / "all", "--json"
    )
    assert json.loads(done.stdout)["finished"] == 9
    assert cec.load_results(tmp_path / "all") == small(search, ["g06", "g08", "g24"])
    for shard in ("0/2", "3/2", "2"):
        done = cli_in_process(*run_arguments(tmp_path / "no", "search", "--shard", shard))
        assert done.returncode == 2 and "shard" in done.stderr


def test_the_first_releases_folder_resumes_and_grows(tmp_path, capsys):
    stored = cec.load_results(shutil.copytree(FORMAT_1, tmp_path / "old"))

    def search(run, rng, *, size=20):
        while run.remaining:
            x = rng.uniform(run.lower, run.upper, (size, run.dim))
            run.evaluate(x + 10 * (run.id == "cec2006/g11"))

    search.__module__, search.__qualname__ = stored.settings.algorithm.split(":")
    problems = [case.problem for case in stored.cases]
    options = {"name": "Format 1", "seed": 3, "budget": 400, "out": tmp_path / "old"}
    grown = small(search, problems, **options)
    assert grown.reused == 10 and all(record in grown.runs for record in stored.runs)
    assert grown.complete and cec.load_results(tmp_path / "old") == grown


@pytest.mark.parametrize("other", [{"seed": 1}, {"parameters": {"size": 10}}, {"mode": "fast"}])
def test_another_experiments_lines_are_left_out(other, tmp_path, capsys):
    mine = small(shard=(1, 2), out=tmp_path / "mine")
    small(out=tmp_path / "theirs", complexity=True, **other)
    with open(tmp_path / "mine/runs.jsonl", "ab") as journal:
        journal.write((tmp_path / "theirs/runs.jsonl").read_bytes())
    with pytest.warns(UserWarning, match="made under other settings"):
        found = cec.load_results(tmp_path / "mine")
    assert found == mine and not found.complexity
    assert small(out=tmp_path / "mine") == small()
    assert "made under other settings" in capsys.readouterr().err


def meddling(act, at):
    calls = []

    def search_and_act(run, rng):
        calls.append(run)
        if len(calls) == at:
            act()
        search(run, rng)

    return search_and_act


def replace_with_its_first_lines(journal):
    lines = journal.read_bytes().splitlines(keepends=True)
    journal.unlink()
    journal.write_bytes(b"".join(lines[:2]))


MEDDLINGS = {
    "replaced": replace_with_its_first_lines,
    "deleted": Path.unlink,
    "emptied": lambda journal: journal.write_bytes(b""),
    "overwritten": lambda journal: journal.write_bytes(journal.read_bytes().replace(b"1", b"2")),
    "folder deleted": lambda journal: shutil.rmtree(journal.parent, ignore_errors=True),
    "folder moved": lambda journal: journal.parent.rename(journal.parent.with_name("moved")),
}


@pytest.mark.parametrize("at", [4, 6])
@pytest.mark.parametrize(
    "act",
    # Windows does not let a folder move while its lock is open.
    [
        pytest.param(act, id=id, marks=[pytest.mark.posix] * ("moved" in id))
        for id, act in MEDDLINGS.items()
    ],
)
def test_a_journal_that_another_program_touches_is_restored(act, at, tmp_path):
    out = tmp_path / "out"
    with pytest.warns(UserWarning, match="has been restored"):
        results = small(meddling(lambda: act(out / "runs.jsonl"), at), out=out)
    assert cec.load_results(out) == results and results.runs == small().runs
    assert (out / "runs-replaced.jsonl").exists() == (act is MEDDLINGS["overwritten"])


def test_a_folder_that_becomes_another_experiments_is_left_to_it(tmp_path):
    other = small(seed=1, out=tmp_path / "other")
    out = tmp_path / "out"
    algorithm = meddling(lambda: shutil.copytree(other.path, out, dirs_exist_ok=True), 4)
    with pytest.raises(OSError, match=r"seed was 0, now 1.*3 finished runs are saved"):
        small(algorithm, out=out)
    assert cec.load_results(out) == other
    assert len(cec.load_results(tmp_path / "out-rescued.zip").runs) == 3
