"""Charts as SVG, PNG or PDF, drawn by matplotlib. Its settings are global, so only one thread may draw."""

from __future__ import annotations

import io
import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from math import ceil, inf, sqrt
from pathlib import Path
from textwrap import fill
from typing import Any, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.common.text import listed, printable
from lhtui.views.sweep import findings, histograms
from lhtui.views.sweep.charts import ChartData, CurveChart, TimeChart
from lhtui.views.sweep.histograms import HistogramChart
from lhtui.views.text.axes import Axis, tick_label
from lhtui.views.text.plot import Curve

ENDINGS = (".svg", ".png", ".pdf")

_INCHES = (5.5, 3.8)
_LETTERS_A_LINE = 62
_HISTOGRAM_WIDTH = 88
"""A histogram has the bars that it would have in so many columns."""
_MOST_MARKERS = 40
_SERIES = (
    ("#0072b2", "o"),
    ("#d55e00", "s"),
    ("#009e73", "D"),
    ("#cc79a7", "v"),
    ("#e69f00", "P"),
    ("#333333", "X"),
)
"""Colours that the colour-blind tell apart, and markers for print in grey."""
_DASHES = ("-", "--", "-.", ":", (0, (6, 1.5)), (0, (4, 1, 1, 1, 1, 1)))
_EVEN, _ODD, _TAIL = "#0072b2", "#9ccbe8", "#d55e00"
_STYLE = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "lhtui",
    "pdf.fonttype": 42,  # Journals refuse the default, Type 3.
    "savefig.dpi": 200,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "legend.fontsize": 9,
    "legend.edgecolor": "none",
    "lines.markersize": 4,
}
_MOST_KEYS_INSIDE = 3
"""A longer legend would cover the curves."""
_BELOW = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.22), "ncols": 3, "columnspacing": 1}
_MISSING = 'writing charts needs matplotlib: pip install matplotlib, or install lhtui with its extra "plots"'


class CaptionedChart(NamedTuple):
    chart: ChartData
    caption: str
    """Which sweep it shows, since a picture travels alone."""


def check_installed() -> None:
    if find_spec("matplotlib") is None:
        raise GameError(_MISSING)


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in ENDINGS:
        raise GameError(
            f"{printable(str(path))}: a file of charts ends in {listed(ENDINGS, conjunction='or')}"
        )


def load() -> Any:
    """Import matplotlib. Its notes on caches and fonts would land in the middle of our output."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    check_installed()
    try:
        import matplotlib.backends.backend_pdf
        import matplotlib.figure
        import matplotlib.style
    except (ImportError, ValueError, OSError) as error:
        raise GameError(f"matplotlib cannot be loaded: {printable(str(error))[:200]}") from None
    return matplotlib


def render(panels: Sequence[CaptionedChart], path: Path) -> bytes:
    """A PDF has a page for each chart, and the others have one sheet. The same charts give the same bytes."""
    matplotlib, form, file = load(), path.suffix.lower()[1:], io.BytesIO()
    with _own_style(matplotlib):
        if form == "pdf":
            with matplotlib.backends.backend_pdf.PdfPages(file, metadata={"CreationDate": None}) as pages:
                for panel in panels:
                    pages.savefig(_sheet(matplotlib, [panel]))
        else:
            _sheet(matplotlib, panels).savefig(file, format=form, metadata={"Date": None})
    return file.getvalue()


@contextmanager
def _own_style(matplotlib: Any) -> Iterator[None]:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _sheet(matplotlib: Any, panels: Sequence[CaptionedChart]) -> Any:
    columns = ceil(sqrt(len(panels)))
    rows, (width, height) = ceil(len(panels) / columns), _INCHES
    figure = matplotlib.figure.Figure((columns * width, rows * height), layout="constrained")
    figure.get_layout_engine().set(w_pad=0.1, h_pad=0.1)
    for place, panel in enumerate(panels, 1):
        checkpoint()
        axes = figure.add_subplot(rows, columns, place)
        match panel.chart:
            case CurveChart():
                _draw_curves(axes, panel.chart)
            case HistogramChart():
                _draw_distribution(axes, panel.chart)
            case TimeChart():
                _draw_race(axes, panel.chart)
        _entitle(axes, panel.chart.title, panel.caption)
    return figure


def _entitle(axes: Any, title: str, caption: str) -> None:
    caption = fill(printable(caption), _LETTERS_A_LINE + 10, max_lines=3, placeholder="…")
    title = fill(printable(title), _LETTERS_A_LINE - 12)
    axes.set_title(title, loc="left", fontsize=11, fontweight="bold", pad=21 + 10 * caption.count("\n"))
    above = {"xycoords": "axes fraction", "xytext": (0, 7), "textcoords": "offset points"}
    axes.annotate(caption, (0, 1), **above, va="bottom", fontsize=8, color="#555555")


def _set_ticks(axis: Any, *, log: bool, whole: bool) -> None:
    """Ours are plain numbers, where matplotlib's on a log axis are mathtext."""
    low, high = axis.get_view_interval()
    ticks = Axis(low, high, log, whole).ticks(8)
    if log and len(ticks) < 2:
        ticks = Axis(low, high, whole=whole).ticks(8)
    axis.set_ticks(ticks, [tick_label(tick) for tick in ticks])
    axis.set_minor_formatter("")


def _excuse(axes: Any, reason: str) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, reason, ha="center", transform=axes.transAxes)


def _draw_curves(axes: Any, chart: CurveChart) -> None:
    """In a close-up, triangles on the upper edge stand for the points above it."""
    if not any(y > 0 or not chart.log_y for curve in chart.series for y in curve.ys):
        _excuse(axes, "nothing to draw")
        return
    if chart.log_x:
        axes.set_xscale("log")
    if chart.log_y:
        axes.set_yscale("log", nonpositive="mask")
    keys = [(_add_curve(axes, chart, place), curve.name) for place, curve in enumerate(chart.series)]
    keys = keys if len(keys) > 1 else []
    if chart.ceiling < inf:
        axes.set_ylim(0.9 * min(min(curve.ys) for curve in chart.series), chart.ceiling)
        marks = [
            _mark_above(axes, curve, chart.ceiling, colour)
            for curve, (colour, _) in zip(chart.series, _SERIES, strict=False)
            if max(curve.ys) > chart.ceiling
        ]
        keys.append((marks[0], "off the chart"))
    elif not chart.log_y:
        axes.set_ylim(bottom=0)
    if keys:
        place = _BELOW if len(keys) > _MOST_KEYS_INSIDE else {}
        axes.legend([key for key, _ in keys], [printable(name) for _, name in keys], **place)
    axes.set(xlabel=_axis_name(chart.x_name, chart.log_x), ylabel=_axis_name(chart.y_name, chart.log_y))
    _set_ticks(axes.xaxis, log=chart.log_x, whole=chart.whole_x)
    _set_ticks(axes.yaxis, log=chart.log_y, whole=False)


def _axis_name(name: str, log: bool) -> str:
    return f"{name} (log scale)" if log else name


def _add_curve(axes: Any, chart: CurveChart, place: int) -> Any:
    """Returns what stands for it in the legend."""
    (_, xs, ys, errors), (colour, marker) = chart.series[place], _SERIES[place]
    if chart.cumulative:
        lone = marker if len(xs) == 1 else ""
        return axes.step(xs, ys, where="post", color=colour, linestyle=_DASHES[place], marker=lone)[0]
    if not errors:  # a level line
        return axes.plot(xs, ys, color=colour, linestyle=_DASHES[1 + place % (len(_DASHES) - 1)])[0]
    every = ceil(len(xs) / _MOST_MARKERS)
    bars = {"elinewidth": 0.8, "capsize": 2 if any(errors) else 0, "errorevery": every}
    return axes.errorbar(xs, ys, errors, color=colour, marker=marker, markevery=every, **bars)[0]


def _mark_above(axes: Any, curve: Curve, ceiling: float, colour: str) -> Any:
    xs = [x for x, y in zip(curve.xs, curve.ys, strict=True) if y > ceiling]
    return axes.plot(xs, [ceiling] * len(xs), "^", color=colour, markersize=6, clip_on=False)[0]


def _draw_distribution(axes: Any, chart: HistogramChart) -> None:
    """The tail stands apart, and may be higher than the chart."""
    bins = histograms.bins(chart.point, chart.kind, _HISTOGRAM_WIDTH, log=chart.log)
    if not bins:
        _excuse(axes, histograms.NONE_FINISHED)
        return
    bars = [each.bar for each in bins if not each.bar.is_tail]
    size = bins[1].bar.start - bars[0].start if len(bins) > 1 else 1
    # Supports come in twos, and each bar stands on its even number.
    has_a_tick_each = chart.kind == "supports" and size <= 2
    shift = 0 if has_a_tick_each else (size - 1) / 2
    xs, has_odd = [bar.start + shift for bar in bars], any(bar.is_odd for bar in bars)
    if chart.log:
        axes.set_yscale("log")
    for is_odd, colour, name in ((False, _EVEN, "even"), (True, _ODD, "odd")):
        if alike := [bar for bar in bars if bar.is_odd == is_odd]:
            places, games = [bar.start + shift for bar in alike], [bar.games for bar in alike]
            axes.bar(places, games, 0.85 * size, color=colour, label=name if has_odd else None)
    axes.set_ylim(
        0.6 if chart.log else 0, max(2, *(bar.games for bar in bars)) * (1.5 if chart.log else 1.05)
    )
    if (tail := bins[-1].bar).is_tail:
        share = tail.games / sum(each.bar.games for each in bins)
        words = f"{tail.start:,} to {bins[-1].span[1]:,}: {share:.1%}"
        axes.bar(tail.start + shift + size, tail.games, 0.85 * size, color=_TAIL, label=words)
    if has_odd or tail.is_tail:
        axes.legend()
    axes.set(xlabel=chart.x_name, ylabel=_axis_name("games", chart.log))
    axes.xaxis.grid(visible=False)
    if has_a_tick_each:
        axes.set_xticks(xs[:: ceil(len(xs) / 12)])
    else:
        _set_ticks(axes.xaxis, log=False, whole=True)
    _set_ticks(axes.yaxis, log=chart.log, whole=True)


def _draw_race(axes: Any, chart: TimeChart) -> None:
    names, seconds, words = zip(*chart.entrants, strict=True)
    unit, length = findings.time_unit(max(seconds))
    bars = axes.barh(range(len(names)), [each / length for each in seconds], 0.6, color=_EVEN)
    axes.bar_label(bars, words, padding=4)
    axes.set_yticks(range(len(names)), map(printable, names))
    axes.invert_yaxis()
    axes.margins(x=0.2)
    axes.yaxis.grid(visible=False)
    axes.set_xlabel(f"{unit} a game")
    _set_ticks(axes.xaxis, log=False, whole=False)
