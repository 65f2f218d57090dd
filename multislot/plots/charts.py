"""Charts that compare numbers."""

from collections.abc import Mapping
from itertools import cycle
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from multislot.display import number_text
from multislot.plots import style

if TYPE_CHECKING:
    import pandas as pd


def bars(
    values: Mapping[str, float],
    ax: Axes | None = None,
    *,
    label: str = "",
    title: str | None = None,
) -> Axes:
    """Draw one labelled bar per value.

    Parameters
    ----------
    values : mapping of str to number
    ax : Axes, optional
    label : str, optional
        What the values count.
    title : str, optional

    Returns
    -------
    Axes
    """
    ax = style.prepared(ax, 1.1 + 0.42 * len(values), title)
    drawn = ax.barh(range(len(values)), list(values.values()), 0.66, fc="#8ccbf0", ec=style.INK)
    texts = [number_text(round(value, 2)) for value in values.values()]
    ax.bar_label(drawn, texts, padding=4, fontsize=style.FONT_SIZE)
    style.label_ticks(ax.yaxis, range(len(values)), [style.drawable(name) for name in values])
    ax.set(xlabel=label, ylim=(len(values) - 0.4, -0.6), xmargin=0.12)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    return ax


def lines(
    table: "pd.DataFrame",
    x: str,
    y: str,
    by: str | None = None,
    ax: Axes | None = None,
    *,
    log: str = "",
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Draw the mean of `y` against `x`, in a band from the least to the greatest value.

    Parameters
    ----------
    table : DataFrame
        Tidy: one row per observation.
    x, y : str
        Column names, which label the axes.
    by : str, optional
        Draw one line for each value of this column.
    ax : Axes, optional
    log : {"", "x", "y", "xy"}, optional
        The axes to scale logarithmically.
    legend : bool, optional
    title : str, optional

    Returns
    -------
    Axes
    """
    ax = style.prepared(ax, 3.6, title)
    groups = table.groupby(by, sort=False) if by else [("", table)]
    for (name, rows), (colour, marker, dash) in zip(groups, cycle(style.SERIES)):
        spread = rows.groupby(x)[y].agg(["mean", "min", "max"]).astype(float)
        ax.fill_between(spread.index, spread["min"], spread["max"], color=colour, alpha=0.13, lw=0)
        ax.plot(spread["mean"], color=colour, marker=marker, ls=dash, lw=2, label=str(name))
    for letter, axis, column in (("x", ax.xaxis, x), ("y", ax.yaxis, y)):
        axis.set_label_text(style.drawable(column), **style.text_style())
        if letter in log:
            ax.set(**{f"{letter}scale": "log"})
            narrow = table[column].max() < 200 * table[column].min()
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if narrow else (1,)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
            axis.set_minor_formatter(NullFormatter())
        elif table[column].dtype.kind == "i":
            axis.set_major_locator(MaxNLocator(6, integer=True))
    ax.grid(color="#e8e8e8")
    if by and legend and len(table):
        box = ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=12)
        for text in box.get_texts():
            text.set(text=style.drawable(text.get_text()), **style.text_style(fontsize=12))
    return ax
