from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest

import multislot as ms
from multislot.experiments import baselines
from multislot.solvers import tours
from tests.support import assert_sound, fewest_slots, small

GRID = {"n": np.array([4, 8]), "scale": [0, 3000], "machines": 2, "slots": 1}
ALGORITHMS = [ms.max_job, ms.minimize_slots, ms.min_slots_approx]


def rows(**options):
    return ms.sweep(ALGORITHMS, ms.examples.travel, GRID, 2, **options).drop(columns="seconds")


def test_a_failed_run_becomes_a_row():
    table = rows()
    failed = table[table["error"].notna()]
    assert len(table) == 24
    assert set(zip(failed["algorithm"], failed["scale"], strict=True)) == {("max_job", 3000)}
    assert failed["error"].str.startswith("ValueError: max_job needs").all()
    assert table["value"].iloc[-2] == fewest_slots(ms.examples.travel(8, 3000, 1), 2)


def test_processes_give_the_same_rows():
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        pd.testing.assert_frame_equal(rows(executor=pool), rows())


def test_dask_gives_the_same_rows():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        pd.testing.assert_frame_equal(rows(executor=client.get_executor()), rows())


def test_a_broken_executor_gives_rows_with_errors():
    with ThreadPoolExecutor() as pool:
        pass
    assert rows(executor=pool)["error"].str.contains("shutdown").all()


def test_an_interrupted_sweep_resumes(tmp_path, monkeypatch):
    def counting(*arguments):
        calls.append(1)
        if len(calls) == 3:
            raise KeyboardInterrupt  # Inside a solver, which on its own would return quietly.
        return real(*arguments)

    calls, real, file = [], tours.nearest_neighbour, tmp_path / "runs.jsonl"
    monkeypatch.setattr(tours, "nearest_neighbour", counting)
    with pytest.raises(KeyboardInterrupt):
        rows(file=file)
    file.write_bytes(file.read_bytes() + b'["half a li')
    resumed = rows(file=file)
    assert len(calls) == 3 + 2
    pd.testing.assert_frame_equal(resumed, rows(file=file))
    assert len(calls) == 5
    pd.testing.assert_frame_equal(resumed, rows())


def test_a_file_is_not_mistaken_for_another_sweep(tmp_path):
    def value(machines, file):
        algorithm = partial(ms.max_job, machines=machines, slots=1)
        return ms.sweep([algorithm], ms.examples.random_jobs, {"n": 50}, 1, file=file)["value"][0]

    assert value(1, tmp_path / "runs") < value(2, tmp_path / "runs")
    (tmp_path / "thesis").write_text("precious")
    with pytest.raises(ValueError, match="not a sweep file"):
        value(1, tmp_path / "thesis")
    assert (tmp_path / "thesis").read_text() == "precious"


@pytest.mark.parametrize("seed", range(40))
def test_baselines_enclose_the_optimum(seed):
    jobs, machines = small(seed, 6, "any"), 1 + seed % 3
    bounds = [*baselines.slot_bounds(jobs, machines).values(), fewest_slots(jobs, machines)]
    assert bounds == sorted(bounds)
    for heuristic in (baselines.nearest_neighbour, baselines.assignment_patching):
        assert_sound(heuristic(jobs), 1)
