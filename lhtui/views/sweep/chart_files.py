"""Drawing charts as SVG, PNG or PDF with matplotlib. Its settings are global, so only one thread may draw."""

from __future__ import annotations

import io
import logging
import os
import warnings
from collections.abc import Sequence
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
_LINE_LENGTH = 62
_HISTOGRAM_WIDTH = 88
"""A histogram is binned as if for a terminal of this width."""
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
"""A legend with more entries goes below the chart, since it would cover the curves."""
_LEGEND_BELOW = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.22), "ncols": 3, "columnspacing": 1}
_MISSING = 'writing charts needs matplotlib: pip install matplotlib, or install lhtui with its extra "plots"'


class CaptionedChart(NamedTuple):
    chart: ChartData
    caption: str
    """A description of the sweep, since the file will be seen without the report."""


def check_installed() -> None:
    if find_spec("matplotlib") is None:
        raise GameError(_MISSING)


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in ENDINGS:
        raise GameError(
            f"{printable(str(path))}: a file of charts ends in {listed(ENDINGS, conjunction='or')}"
        )


def load() -> Any:
    """Import matplotlib, silencing its notes on caches and fonts, which would land in our output."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    check_installed()
    backend = os.environ.pop("MPLBACKEND", None)  # Files need none, and an unknown one stops the import.
    try:
        import matplotlib.backends.backend_pdf
        import matplotlib.figure
        import matplotlib.style
    except (ImportError, ValueError, OSError, RuntimeError) as error:
        raise GameError(f"matplotlib cannot be loaded: {printable(str(error))[:200]}") from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    return matplotlib


def render(charts: Sequence[CaptionedChart], path: Path) -> bytes:
    """Draw the charts in the format that the path ends in. The same charts always give the same bytes.

    A PDF has a page for each chart, and the other formats have them all in one grid.
    """
    matplotlib, file_format, file = load(), path.suffix.lower()[1:], io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if file_format == "pdf":
            with matplotlib.backends.backend_pdf.PdfPages(file, metadata={"CreationDate": None}) as pages:
                for captioned in charts:
                    pages.savefig(_draw_grid(matplotlib, [captioned]))
        else:
            _draw_grid(matplotlib, charts).savefig(file, format=file_format, metadata={"Date": None})
    return file.getvalue()


def _draw_grid(matplotlib: Any, charts: Sequence[CaptionedChart]) -> Any:
    columns = ceil(sqrt(len(charts)))
    rows, (width, height) = ceil(len(charts) / columns), _INCHES
    figure = matplotlib.figure.Figure((columns * width, rows * height), layout="constrained")
    figure.get_layout_engine().set(w_pad=0.1, h_pad=0.1)
    for place, captioned in enumerate(charts, 1):
        checkpoint()
        axes = figure.add_subplot(rows, columns, place)
        match captioned.chart:
            case CurveChart():
                _draw_curves(axes, captioned.chart)
            case HistogramChart():
                _draw_histogram(axes, captioned.chart)
            case TimeChart():
                _draw_times(axes, captioned.chart)
        _add_title(axes, captioned.chart.title, captioned.caption)
    return figure


def _add_title(axes: Any, title: str, caption: str) -> None:
    caption = fill(printable(caption), _LINE_LENGTH + 10, max_lines=3, placeholder="…")
    title = fill(printable(title), _LINE_LENGTH - 12)
    axes.set_title(title, loc="left", fontsize=11, fontweight="bold", pad=21 + 10 * caption.count("\n"))
    above = {"xycoords": "axes fraction", "xytext": (0, 7), "textcoords": "offset points"}
    axes.annotate(caption, (0, 1), **above, va="bottom", fontsize=8, color="#555555")


def _set_ticks(axis: Any, *, log: bool, whole: bool) -> None:
    """Label an axis with plain numbers, where matplotlib would use mathtext on a log scale."""
    low, high = axis.get_view_interval()
    ticks = Axis(low, high, log, whole).ticks(8)
    if log and len(ticks) < 2:
        ticks = Axis(low, high, whole=whole).ticks(8)
    axis.set_ticks(ticks, [tick_label(tick) for tick in ticks])
    axis.set_minor_formatter("")


def _draw_message(axes: Any, reason: str) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, reason, ha="center", transform=axes.transAxes)


def _draw_curves(axes: Any, chart: CurveChart) -> None:
    """Draw a chart of curves. Triangles on the upper edge stand for points above the ceiling."""
    if not any(y > 0 or not chart.log_y for curve in chart.series for y in curve.ys):
        _draw_message(axes, "nothing to draw")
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
        place = _LEGEND_BELOW if len(keys) > _MOST_KEYS_INSIDE else {}
        axes.legend([key for key, _ in keys], [printable(name) for _, name in keys], **place)
    axes.set(xlabel=_axis_name(chart.x_name, chart.log_x), ylabel=_axis_name(chart.y_name, chart.log_y))
    _set_ticks(axes.xaxis, log=chart.log_x, whole=chart.whole_x)
    _set_ticks(axes.yaxis, log=chart.log_y, whole=False)


def _axis_name(name: str, log: bool) -> str:
    return f"{name} (log scale)" if log else name


def _add_curve(axes: Any, chart: CurveChart, place: int) -> Any:
    """Draw one curve, and return its handle for the legend."""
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


def _draw_histogram(axes: Any, chart: HistogramChart) -> None:
    """Draw a histogram. The bar of the tail stands apart, and may be cut off at the top."""
    bins = histograms.bins(chart.point, chart.kind, _HISTOGRAM_WIDTH, log=chart.log)
    if not bins:
        _draw_message(axes, histograms.NONE_FINISHED)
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


def _draw_times(axes: Any, chart: TimeChart) -> None:
    names, seconds, words = zip(*chart.methods, strict=True)
    unit, length = findings.time_unit(max(seconds))
    bars = axes.barh(range(len(names)), [each / length for each in seconds], 0.6, color=_EVEN)
    axes.bar_label(bars, words, padding=4)
    axes.set_yticks(range(len(names)), map(printable, names))
    axes.invert_yaxis()
    axes.margins(x=0.2)
    axes.yaxis.grid(visible=False)
    axes.set_xlabel(f"{unit} a game")
    _set_ticks(axes.xaxis, log=False, whole=False)
