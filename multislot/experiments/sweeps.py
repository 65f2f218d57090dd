"""Run algorithms over a grid of instances, on any executor, and resume after an interrupt."""

import inspect
import json
import os
import time
from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import Executor, Future, wait
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from multislot.display import Progress
from multislot.instance import Instance
from multislot.schedule import Result, check
from multislot.solvers.search import INTERRUPTS_END_ALL

if TYPE_CHECKING:
    import pandas as pd

Algorithm = Callable[..., Result]
Outcome = dict[str, Any]
_FIRST_LINE = b'{"format": "multislot sweep", "version": 1}\n'
_OUTCOME = ("value", "bound", "optimal", "method", "seconds", "error")


def _parameters(function: Callable[..., Any]) -> set[str]:
    return set(inspect.signature(function).parameters)


def _plain(value: Any) -> Any:
    """Describe a setting or a function in a way that is the same in every process."""
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return getattr(value, "__qualname__", None) or repr(value)


def _failure(error: BaseException) -> Outcome:
    return {"error": f"{type(error).__name__}: {error}"}


@dataclass(frozen=True)
class _Run:
    name: str
    algorithm: Algorithm
    generator: Callable[..., Instance]
    settings: dict[str, Any]
    for_generator: tuple[str, ...]
    seed: int

    def key(self) -> str:
        parts = [self.name, self.algorithm, self.generator, self.settings, self.seed]
        return json.dumps(parts, sort_keys=True, default=_plain)

    def outcome(self) -> Outcome:
        # A solver would otherwise take an interrupt for itself, and its half-done run be kept.
        before = INTERRUPTS_END_ALL.set(True)
        try:
            jobs = self.generator(
                seed=self.seed, **{k: self.settings[k] for k in self.for_generator}
            )
            wanted = _parameters(self.algorithm)
            options = {
                k: v for k, v in ({"progress": False} | self.settings).items() if k in wanted
            }
            began = time.perf_counter()
            result = self.algorithm(jobs, **options)
            seconds = time.perf_counter() - began
            if violations := check(result.schedule).violations:
                raise ValueError(f"the schedule is not feasible: {violations[0].reason}")
            return {name: getattr(result, name) for name in _OUTCOME[:4]} | {"seconds": seconds}
        except Exception as error:
            return _failure(error)
        finally:
            INTERRUPTS_END_ALL.reset(before)


def _resumed(path: Path) -> dict[str, Outcome]:
    """Return the finished runs in a sweep's file, and get the file ready for more."""
    content = path.read_bytes() if path.exists() else b""
    if not content:
        path.write_bytes(_FIRST_LINE)
    elif not content.startswith(_FIRST_LINE):
        raise ValueError(f"{path.name} exists, and is not a sweep file of version 1")
    whole, _, torn = content.rpartition(b"\n")
    finished = {}
    for number, line in enumerate(whole.split(b"\n")[1:], 2):
        try:
            key, outcome = json.loads(line)
        except (ValueError, TypeError):
            raise ValueError(f"{path.name}, line {number} is damaged; delete that line") from None
        finished[key] = outcome
    if torn:  # The process died while it wrote its last line.
        os.truncate(path, len(whole) + 1)
    return finished


def _completed(
    runs: dict[str, _Run], executor: Executor | None
) -> Generator[tuple[str, Outcome], None, None]:
    if executor is None:
        for key, run in runs.items():
            yield key, run.outcome()
        return
    waiting, pending = list(runs)[::-1], dict[Future[Outcome], str]()
    try:
        while waiting or pending:
            while waiting and len(pending) < 1000:
                key = waiting.pop()
                try:
                    pending[executor.submit(runs[key].outcome)] = key
                except RuntimeError as error:  # The executor is broken.
                    yield key, _failure(error)
            for future in wait(pending, timeout=0.05).done:
                try:
                    outcome = future.result()
                except Exception as error:
                    outcome = _failure(error)
                yield pending.pop(future), outcome
    finally:
        for future in pending:
            future.cancel()


def _bar(done: int, total: int) -> str:
    return f"{'█' * (20 * done // total):░<20} {10 * (10 * done // total)}% of {total:,} runs"


def sweep(
    algorithms: Mapping[str, Algorithm] | Iterable[Algorithm],
    generator: Callable[..., Instance],
    grid: Mapping[str, Any] | Iterable[Mapping[str, Any]],
    seeds: int | Iterable[int] = 5,
    *,
    executor: Executor | None = None,
    file: str | os.PathLike[str] | None = None,
    progress: bool = True,
) -> "pd.DataFrame":
    """Run each algorithm on each setting and seed, and check every schedule.

    Parameters
    ----------
    algorithms : mapping of str to callable, or list of callables
        Each takes an instance and returns a `Result`.
    generator : callable
        Takes settings and ``seed``, and returns an instance, as ``examples.travel`` does.
    grid : mapping, or list of mappings
        The values to try for each setting, in all combinations. A setting that an algorithm
        has a parameter for, such as ``machines``, goes to it; the others go to the generator.
    seeds : int or iterable of int, optional
        How many, or which.
    executor : concurrent.futures.Executor, optional
        Such as a ``ProcessPoolExecutor``, or ``client.get_executor()`` of Dask. Without one,
        the runs happen here, in turn.
    file : path, optional
        Each run is added to this file as it ends, and is not run again. Failed runs are.
    progress : bool, optional

    Returns
    -------
    pandas.DataFrame
        One row per run, in the order of the grid: the settings, ``seed``, ``algorithm``,
        ``value``, ``bound``, ``optimal``, ``method``, ``seconds`` and ``error``.

    Examples
    --------
    >>> import multislot as ms
    >>> grid = {"n": [1, 2], "machines": 2, "slots": 1}
    >>> sweep([ms.max_job], ms.examples.random_jobs, grid, seeds=2)["value"].tolist()
    [1, 1, 2, 2]
    """
    import pandas as pd

    runs = _runs(
        algorithms, generator, grid, list(range(seeds) if isinstance(seeds, int) else seeds)
    )
    keys = [run.key() for run in runs]
    outcomes = {} if file is None else _resumed(Path(file))
    to_do = {key: run for key, run in zip(keys, runs, strict=True) if key not in outcomes}
    with (
        open(file or os.devnull, "a", encoding="utf-8", newline="\n") as log,
        closing(Progress(progress)) as bar,
        closing(_completed(to_do, executor)) as completed,
    ):
        for done, (key, outcome) in enumerate(completed, 1):
            outcomes[key] = outcome
            if "error" not in outcome:
                print(json.dumps([key, outcome], default=_plain), file=log, flush=True)
            bar.show(partial(_bar, done, len(to_do)))
    settings = list(dict.fromkeys(name for run in runs for name in run.settings))
    rows = [
        run.settings | {"seed": run.seed, "algorithm": run.name} | outcomes[key]
        for key, run in zip(keys, runs, strict=True)
    ]
    return pd.DataFrame(rows, columns=[*settings, "seed", "algorithm", *_OUTCOME])


def _runs(
    algorithms: Any, generator: Callable[..., Instance], grid: Any, seeds: list[int]
) -> list[_Run]:
    if not isinstance(algorithms, Mapping):
        listed = list(algorithms)
        algorithms = {getattr(a, "func", a).__name__: a for a in listed}
        if len(algorithms) < len(listed):
            raise ValueError("two algorithms share a name; pass a dict from names to algorithms")
    theirs = set().union(*map(_parameters, algorithms.values())) - _parameters(generator)
    runs = []
    for part in [grid] if isinstance(grid, Mapping) else grid:
        if reserved := set(part) & {"seed", "algorithm", *_OUTCOME}:
            raise ValueError(f"the grid cannot set {reserved.pop()!r}, which is a result column")
        choices = [v if np.iterable(v) and not isinstance(v, str) else [v] for v in part.values()]
        own = tuple(name for name in part if name not in theirs)
        for values, seed, name in product(product(*choices), seeds, algorithms):
            settings = dict(zip(part, values, strict=True))
            runs.append(_Run(name, algorithms[name], generator, settings, own, seed))
    return runs
