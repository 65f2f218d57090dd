import json
import os
from fractions import Fraction

import numpy as np
import openpyxl
import pytest

import multislot as ms

NAMES = ["=1+1", "<b>", "$x^$", "会議"]
JOBS = ms.Instance([30] * 4, [600, 630, 660, 690], names=NAMES, slot_length=1440, clock=True)
RESULT = ms.minimize_slots(JOBS)
VERSION_1 = (
    '{"format":"multislot instance","version":1,"ticks_per_unit":6,"slot_length":12,'
    '"processing":[1,3],"due":[6,9],"setup":[[0,2],[1,0]],"weight":[1.5,2.0],"names":["a","b"],'
    '"clock":false,"slot_start":0}'
)


def test_names_stay_text(tmp_path):
    for form in ("csv", "xlsx", "json", "png", "svg", "pdf"):
        ms.write_schedule(RESULT, tmp_path / f"out.{form}")
    assert "'=1+1,M1,1,09:30,10:00,1" in (tmp_path / "out.csv").read_text("utf-8").splitlines()
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx")["schedule"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]
    assert ms.read_jobs(tmp_path / "out.xlsx") == JOBS
    assert [
        row["job"] for row in json.loads((tmp_path / "out.json").read_bytes())["schedule"]
    ] == NAMES
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "jobs",
    [
        JOBS.replace(slot_start=360.5),
        ms.Instance([], []),
        ms.examples.kilns(setups=True),
        ms.Instance([Fraction(1, 11), 1], [1, 2], [np.pi, 0.1], [[0, 10**30], [1, 0]]),
        ms.Instance([2**0.5, 1 / 6], [3, 4], setup=0.1),
    ],
)
def test_an_instance_loads_back_exactly(jobs, tmp_path):
    ms.save_instance(jobs, tmp_path / "jobs.json")
    assert ms.load_instance(tmp_path / "jobs.json") == jobs


def test_format_version_1_opens(tmp_path):
    (tmp_path / "old.json").write_text(VERSION_1)
    expected = ms.Instance([1 / 6, 0.5], [1, 1.5], [1.5, 2], [[0, 1 / 3], [1 / 6, 0]], 2, "ab")
    assert ms.load_instance(tmp_path / "old.json") == expected


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version":1', '"version":2', "upgrade"),
        ('"due"', '"dew"', "'due' is missing"),
        ("[6,9]", "[6,9.5]", "whole numbers"),
        ('"slot_length":12', '"slot_length":[12,1]', "one number"),
        ("multislot instance", "poem", "not a saved instance"),
        ("}", "", "bad.json"),
    ],
)
def test_a_damaged_instance_is_explained(old, new, message, tmp_path):
    (tmp_path / "bad.json").write_text(VERSION_1.replace(old, new))
    with pytest.raises(ValueError, match=message):
        ms.load_instance(tmp_path / "bad.json")


def test_inputs_are_never_overwritten(tmp_path):
    table, setups, link = (tmp_path / f"{name}.csv" for name in ("jobs", "setups", "link"))
    table.write_text("name,p,d\nA,1,1\nB,1,2")
    setups.write_text(",A,B\nA,0,1\nB,1,0")
    os.link(table, link)
    result = ms.minimize_slots(ms.read_jobs(table, setups=setups).replace(weight=[1, 2]))
    for path in (table, setups, link):
        with pytest.raises(ValueError, match="is an input"):
            ms.write_schedule(result, path)
    assert table.read_text().startswith("name,p,d")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError("disk full")

    (tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match="disk full"):
        ms.write_schedule(RESULT, tmp_path / "out.csv")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.csv", "old")]
