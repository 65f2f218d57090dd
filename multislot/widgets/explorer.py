"""The frame that all widgets share: a question, controls, a sentence and a picture."""

import io
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import ipywidgets as ui
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from multislot.display import escape
from multislot.instance import Instance
from multislot.plots import style


class Explorer(ui.VBox):
    """Controls above a picture that is drawn again whenever one of them moves.

    Parameters
    ----------
    question : str
        What the reader should predict first.
    controls : mapping of str to widget
    draw : callable
        Takes the empty figure and each control's value by name, and returns a sentence. If it
        raises a ValueError, the message is shown in place of the picture.
    height : float, optional
        Of the picture, in inches.
    extras : sequence of widget, optional
        Shown after the controls, but not passed to `draw`.

    Attributes
    ----------
    controls : dict
    figure : Figure
    image : ipywidgets.Image
    sentence : str
    """

    def __init__(
        self,
        question: str,
        controls: Mapping[str, Any],
        draw: Callable[..., str],
        height: float = 4.0,
        extras: Sequence[Any] = (),
    ) -> None:
        self.question, self.controls, self._draw = question, dict(controls), draw
        # A figure outside pyplot is never shown twice, and is freed with the widget.
        self.figure = Figure(figsize=(9.5, height), dpi=90)
        self._canvas = FigureCanvasAgg(self.figure)
        self.image = ui.Image(format="png", layout={"max_width": "100%", "width": "855px"})
        self._caption = ui.HTML(layout={"min_height": "3.2em"})
        self._drawing = False
        row = ui.Box([*controls.values(), *extras], layout={"flex_flow": "row wrap"})
        prompt = ui.HTML(_paragraph(f"<b>Predict first.</b> {escape(question)}"))
        super().__init__([prompt, row, self._caption, self.image])
        for control in controls.values():
            control.observe(self.redraw, "value")
        self.redraw()

    @contextmanager
    def _holding(self) -> Iterator[None]:
        self._drawing = True
        try:
            yield
        finally:
            self._drawing = False

    def redraw(self, _change: Any = None) -> None:
        """Draw the picture for the current values of the controls."""
        if self._drawing:  # `draw` may itself move a control, such as the end of a slider.
            return
        with self._holding():
            self._empty()
            try:
                values = {name: control.value for name, control in self.controls.items()}
                self.sentence = self._draw(self.figure, **values)
            except ValueError as error:
                self.sentence = f"That is not possible: {error}"
                self._empty()
                words = style.drawable(textwrap.fill(self.sentence, 75))
                self.figure.text(0.5, 0.6, words, ha="center", va="center", **style.text_style())
            picture = io.BytesIO()
            self._canvas.print_png(picture, pil_kwargs={"compress_level": 1})
            self.image.value = picture.getvalue()
            self._caption.value = _paragraph(escape(self.sentence).replace("\n", "<br>"))

    def _empty(self) -> None:
        for ax in self.figure.axes:
            ax.remove()  # Quicker than `clear`, which would first rebuild each axes.
        self.figure.clear()

    def __repr__(self) -> str:
        return "<A widget: run this cell in JupyterLab to play with it>"


def _paragraph(markup: str) -> str:
    return f'<div style="line-height:1.5;font-size:1.1em;max-width:855px">{markup}</div>'


def axes_at(figure: Figure, *boxes: tuple[float, float, float, float]) -> list[Axes]:
    """Add axes at fixed (left, bottom, width, height), so that nothing jumps between redraws."""
    return [figure.add_axes(box) for box in boxes]


def slider(label: str, value: Any, low: Any, high: Any, step: Any = 1) -> Any:
    """Make a slider, of integers if all its numbers are."""
    whole = all(float(number).is_integer() for number in (value, low, high, step))
    kind = ui.IntSlider if whole else ui.FloatSlider
    return kind(
        value=value, min=low, max=high, step=step, description=label, continuous_update=False,
        style={"description_width": "initial"}, layout={"width": "270px"},
    )  # fmt: skip


def menu(label: str, options: Any, index: int = 0) -> Any:
    """Make a drop-down menu."""
    return ui.Dropdown(
        options=options, index=index if options else None, description=label,
        style={"description_width": "initial"},
        layout={"width": "auto", "margin": "2px 14px 2px 2px"},
    )  # fmt: skip


def player(step: Any) -> Any:
    """Make play and pause buttons that move the slider `step`."""
    play = ui.Play(value=step.value, min=step.min, max=step.max, interval=1500)
    ui.link((step, "max"), (play, "max"))
    ui.link((step, "value"), (play, "value"))
    return play


def require_small(jobs: Instance, most: int = 30) -> None:
    """Refuse an instance that a widget could not show."""
    if len(jobs) > most:
        raise ValueError(
            f"a widget shows at most {most} jobs, not {len(jobs)}; try jobs.subset(range({most}))"
        )


def named(jobs: Instance, indices: Sequence[int], joint: str = ", ") -> str:
    """Join the names of these jobs."""
    return joint.join(map(jobs.name, indices))
