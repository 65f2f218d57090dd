import io
import warnings

import pytest

import multislot as ms
from multislot import plots
from multislot.plots import style

AWKWARD = ms.Instance([4, 4, 4], [4, 6, 10], setup=1, names=["$x^$", "<b>", "会議"])


def texts(ax):
    return [text.get_text() for text in ax.texts]


def boxes(ax, kind):
    found = [path.vertices for c in ax.collections if c.get_gid() == kind for path in c.get_paths()]
    return sorted((v[:, 0].min(), v[:, 0].max()) for v in found)


@pytest.mark.parametrize("jobs", [AWKWARD, ms.Instance([], []), ms.examples.travel(40, 300)])
@pytest.mark.parametrize(
    "draw",
    [
        plots.jobs,
        plots.depth,
        plots.gap_matrix,
        plots.setup_matrix,
        plots.slot_graph,
        plots.timeline_network,
        lambda jobs, ax: plots.flow_network(jobs.replace(setup=None), ax),
        lambda jobs, ax: plots.schedule(ms.min_slots_approx(jobs), ax),
    ],
)
def test_each_plot_returns_its_axes_and_renders_quietly(draw, jobs):
    (ax,) = plots.panels(1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert draw(jobs, ax) is ax
        ax.figure.savefig(io.BytesIO(), dpi=40)


def test_bars_and_setups_lie_where_the_schedule_says():
    plan = ms.Schedule.from_places(ms.examples.kilns(setups=True), {"A": (1, 1), "B": (1, 2)})
    ax = plots.schedule(plan)
    assert boxes(ax, "jobs") == [(0, 5), (26, 35)]
    assert boxes(ax, "setups") == [(5, 10)]


def test_a_clash_is_marked_by_more_than_colour():
    plan = ms.Schedule(ms.examples.kilns(), [0, 1, 5], [0] * 3, [0] * 3)
    assert texts(plots.schedule(plan)) == ["A!", "B!", "F"]


def test_names_are_drawn_as_typed():
    (label,) = [text for text in plots.jobs(AWKWARD).texts if text.get_text() == "$x^$"]
    assert not label.get_parse_math()


def test_a_missing_font_gives_one_hint(monkeypatch, capsys):
    monkeypatch.setattr(style, "_fonts", lambda: (("DejaVu Sans",), frozenset(range(128))))
    style._hint_at_fonts.cache_clear()
    assert "□□" in texts(plots.jobs(AWKWARD))
    assert capsys.readouterr().err.count("note:") == 1


def test_japanese_is_drawn_where_a_font_exists():
    if len(style._fonts()[0]) == 1:
        pytest.skip("no Japanese font is installed")
    assert "会議" in texts(plots.jobs(AWKWARD))


@pytest.mark.parametrize("setup", [None, 10**12])
def test_big_schedules_have_few_artists(setup):
    jobs = ms.examples.random_jobs(3000).replace(setup=setup)
    plan = ms.paper.slot_graph.cut_into_slots(jobs, [range(3000)])
    ax = plots.schedule(plan)
    assert len(boxes(ax, "jobs")) == 3000
    assert len(ax.get_children()) + len(ax.get_yticklabels()) < 100
