"""MAX_JOB (§3.2): the most jobs, by best fit in due-time order."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from multislot.instance import Instance
from multislot.paper.tracks import count_tracks, from_tracks, pack, sort_times
from multislot.schedule import Result, Schedule

RULES = ("best fit", "first fit", "earliest start", "shortest first")


@dataclass(frozen=True)
class GreedyStep:
    """One decision: the `job`, its `track` (None if rejected), why, and the schedule so far."""

    job: int
    track: int | None
    sentence: str
    schedule: Schedule


def greedy_steps(
    jobs: Instance, machines: int, slots: int, rule: str = "best fit"
) -> Iterator[GreedyStep]:
    """Follow a greedy one decision at a time.

    Parameters
    ----------
    jobs : Instance
        Without setups.
    machines, slots : int
    rule : {"best fit", "first fit", "earliest start", "shortest first"}
        Only best fit is always optimal, and it keeps the same jobs as `max_job`. First fit
        takes the first free track. The last two take the jobs in another order.

    Yields
    ------
    GreedyStep
    """
    if rule not in RULES:
        raise ValueError(f"rule must be one of {RULES}, not {rule!r}")
    tracks: list[list[int]] = [[] for _ in range(count_tracks(jobs, machines, slots, "greedy"))]
    start, due = jobs.ticks.start, jobs.ticks.due
    key = {"earliest start": start, "shortest first": due - start}.get(rule, due)
    for job in np.argsort(key, kind="stable").tolist():
        free_since = {
            t: max((due[k] for k in track if due[k] <= start[job]), default=0)
            for t, track in enumerate(tracks)
            if all(due[k] <= start[job] or due[job] <= start[k] for k in track)
        }
        span = f"{jobs.time_text(jobs.start[job])} to {jobs.time_text(jobs.due[job], end=True)}"
        if free_since:
            first = rule == "first fit"
            chosen = min(free_since) if first else max(free_since, key=free_since.__getitem__)
            tracks[chosen].append(job)
            why = "the first free track" if first else "the free track with the least idle time"
            verdict = (
                f"goes to M{chosen % machines + 1}, slot {chosen // machines + 1}: "
                f"{why if len(free_since) > 1 else 'the only free track'}"
            )
        else:
            chosen, verdict = None, "is left out: it clashes on every track"
        sentence = f"{jobs.name(job)} ({span}) {verdict}."
        yield GreedyStep(job, chosen, sentence, from_tracks(jobs, tracks, machines, slots))


def max_job(jobs: Instance, machines: int, slots: int) -> Result:
    """Schedule as many jobs as possible, ignoring their weights (§3.2).

    It takes O(n log n + nmK) time at worst, and O(n) memory.

    Parameters
    ----------
    jobs : Instance
        Without setups.
    machines, slots : int
        m and K.

    Returns
    -------
    Result
        Optimal. Its value is the number of jobs.

    Raises
    ------
    ValueError
        If there are setups, or m or K is not a positive integer.

    Examples
    --------
    >>> max_job(Instance([3, 2, 4], [4, 5, 9]), machines=1, slots=1).value
    2
    """
    tracks = count_tracks(jobs, machines, slots, "max_job")
    dues, order = sort_times(jobs.ticks.due)
    kept = bytearray(b"\1") * len(jobs)
    if tracks < len(jobs):
        free_since = [0] * tracks  # Stays sorted, because the jobs come in due-time order.
        earliest = 0
        due = dues.data
        for place, start in enumerate(jobs.ticks.start[order].data):
            if start < earliest:
                kept[place] = 0
            else:
                del free_since[bisect_right(free_since, start) - 1]
                free_since.append(due[place])
                earliest = free_since[0]
    schedule = pack(jobs, order[np.frombuffer(kept, bool)], machines, slots)
    return Result(len(schedule), len(schedule), "greedy", schedule, "jobs")
