"""Drawing charts as SVG, PNG or PDF with matplotlib. Its settings are global, so only one thread may draw."""

from __future__ import annotations

import io
import logging
import os
import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from math import ceil, sqrt
from pathlib import Path
from textwrap import fill
from typing import Any, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.common.text import counted, listed, printable
from lhtui.views.sweep import findings, histograms
from lhtui.views.sweep.capping import WITHIN_NOISE, CapChart, TailsChart
from lhtui.views.sweep.charts import ChartData, TimeChart
from lhtui.views.sweep.histograms import HistogramChart
from lhtui.views.text.axes import Axis, tick_label
from lhtui.views.text.plot import Curve, CurveChart

ENDINGS = (".svg", ".png", ".pdf")

_INCHES = (5.5, 3.8)
_LINE_LENGTH = 62
_HISTOGRAM_WIDTH = 88
"""A histogram is binned as if for a terminal of this width."""
_MOST_MARKERS = 40
_COLOURS, _MARKERS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#333333"), "osDvPX"
"""Colours that the colour-blind tell apart, and markers for print in grey."""
_DASHES = ("-", "--", "-.", ":", (0, (6, 1.5)), (0, (4, 1, 1, 1, 1, 1)))
_GREY = "#777777"
_MOST_LISTED = 6
"""The means of a longer run of caps above the chart are given as a range."""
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
_WITH_ERROR = " ± standard error"
_MISSING = 'charts need matplotlib: install lhtui with its extra, as in pipx install --force ".[plots]"'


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
    """Return a figure with the charts in a grid that is about square."""
    columns = ceil(sqrt(len(charts)))
    rows, (width, height) = ceil(len(charts) / columns), _INCHES
    figure = matplotlib.figure.Figure((columns * width, rows * height), layout="constrained")
    figure.get_layout_engine().set(w_pad=0.1, h_pad=0.1)
    for place, captioned in enumerate(charts, 1):
        checkpoint()
        axes = figure.add_subplot(rows, columns, place)
        match captioned.chart:
            case CapChart():
                _draw_caps(axes, captioned.chart)
            case TailsChart():
                _draw_tails(axes, captioned.chart)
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
    if not any(y > 0 or not chart.log_y for curve in chart.series for y in curve.ys):
        _draw_message(axes, "nothing to draw")
        return
    if chart.log_x:
        axes.set_xscale("log")
    if chart.log_y:
        axes.set_yscale("log", nonpositive="mask")
    keys = [_add_curve(axes, curve, cumulative=chart.cumulative) for curve in chart.series]
    if not chart.log_y:
        axes.set_ylim(bottom=0)
    if len(keys) > 1:
        place = _LEGEND_BELOW if len(keys) > _MOST_KEYS_INSIDE else {}
        axes.legend(keys, [printable(curve.name) for curve in chart.series], **place)
    y_name = chart.y_name + (_WITH_ERROR if any(any(curve.errors) for curve in chart.series) else "")
    _name_axes(axes, chart.x_name, y_name, whole_x=chart.whole_x)


def _name_axes(axes: Any, x_name: str, y_name: str, *, whole_x: bool = True, whole_y: bool = False) -> None:
    """Give both axes their names and their ticks."""
    for axis, name, whole in ((axes.xaxis, x_name, whole_x), (axes.yaxis, y_name, whole_y)):
        log = axis.get_scale() == "log"
        axis.set_label_text(f"{name} (log scale)" if log else name)
        _set_ticks(axis, log=log, whole=whole)


def _add_curve(axes: Any, curve: Curve, *, cumulative: bool) -> Any:
    """Draw one curve, and return its handle for the legend."""
    xs, ys, errors, colour, marker = (
        curve.xs,
        curve.ys,
        curve.errors,
        _COLOURS[curve.colour],
        _MARKERS[curve.symbol],
    )
    if cumulative:
        lone = marker if len(xs) == 1 else ""
        return axes.step(xs, ys, where="post", color=colour, linestyle=_DASHES[curve.symbol], marker=lone)[0]
    if not errors:  # a level line
        return axes.plot(xs, ys, color=colour, linestyle=_DASHES[1 + curve.symbol % (len(_DASHES) - 1)])[0]
    every = ceil(len(xs) / _MOST_MARKERS)
    bars = {"elinewidth": 0.8, "capsize": 2 if any(errors) else 0, "errorevery": every}
    return axes.errorbar(xs, ys, errors, color=colour, marker=marker, markevery=every, **bars)[0]


def _label(axes: Any, text: str, at: tuple[float, float], offset: tuple[float, float], **style: Any) -> None:
    """Write a label on a white ground, some points away from a position."""
    ground = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}
    axes.annotate(text, at, offset, textcoords="offset points", bbox=ground, **{"fontsize": 8, **style})


def _draw_caps(axes: Any, chart: CapChart) -> None:
    """Draw the valley with its best cap. What lies outside it is marked at the edge, with its value."""
    (low, high), best = chart.limits, chart.means[chart.best]
    colour, close = _COLOURS[best.colour], [chart.best, *chart.within_noise]
    axes.set(xscale="log" if chart.log_x else "linear", yscale="log" if chart.log else "linear")
    caps = [cap for cap, mean in chart.means.items() if mean.value <= high]
    ys, errors = zip(*((chart.means[cap].value, chart.means[cap].error) for cap in caps), strict=True)
    axes.errorbar(caps, ys, errors, color=colour, marker="o", mfc="white", linewidth=1, elinewidth=0.6)
    axes.plot(
        close, [chart.means[cap].value for cap in close], "o", color=colour, zorder=3, label=WITHIN_NOISE
    )
    axes.plot(chart.best, best.value, "*", color="black", markersize=11, zorder=4)
    # Rows for the labels of what lies outside are kept free above and below the valley.
    above = [each for each in chart.baselines if each.value > high]
    below = [each for each in chart.baselines if each.value < low]
    depth, rows_above = high - low, len(above) + bool(chart.runs_above())
    bottom, top = low - depth * (0.35 + 0.14 * len(below)), high + depth * (0.12 + 0.12 * rows_above)
    axes.set_ylim((low / (high / low) ** 0.3, high * (high / low) ** 0.1) if chart.log else (bottom, top))

    position = list(chart.means).index(chart.best) / (len(chart.means) - 1)
    at_edge = {"xycoords": axes.get_xaxis_transform()}
    for run in chart.runs_above():
        axes.plot(run, [1] * len(run), "^", color=colour, transform=axes.get_xaxis_transform(), clip_on=False)
        listed_means, span = chart.run_labels(run)
        end, side = (run[0], "left") if run[0] < chart.best else (run[-1], "right")
        text = listed_means if len(run) <= _MOST_LISTED else span
        _label(axes, text, (end, 1), (0, -13), ha=side, color=colour, **at_edge)
    for each in chart.baselines:
        style = {"ha": "right", "color": _COLOURS[each.colour], "xycoords": "axes fraction"}
        if each in above:
            row = above.index(each) + any(run[0] > chart.best for run in chart.runs_above())
            _label(axes, f"▲ {each.label}", (1, 1), (0, -13 - 12 * row), **style)
        elif each in below:
            _label(axes, f"▼ {each.label}", (1, 0), (0, 4 + 12 * below.index(each)), **style)
        else:
            axes.axhline(each.value, color=style["color"], linestyle="--", linewidth=1)
            axes.axhspan(
                each.value - each.error, each.value + each.error, color=style["color"], alpha=0.12, lw=0
            )
            edge, side = (0.01, "left") if position > 0.5 else (1, "right")
            style |= {"ha": side, "xycoords": axes.get_yaxis_transform()}
            _label(axes, each.label, (edge, each.value), (0, 4), **style)
    side = ("left", "center", "right")[(position >= 0.2) + (position > 0.8)]
    strong = {"fontsize": 10, "weight": "bold", "arrowprops": {"arrowstyle": "->", "shrinkB": 5}}
    _label(axes, chart.best_label, (chart.best, best.value), (0, -30), ha=side, **strong)
    axes.update_datalim([(cap, best.value) for cap in chart.means])
    axes.autoscale_view(scaley=False)
    if chart.within_noise:
        axes.legend(loc="upper right", bbox_to_anchor=(1, -0.09), borderpad=0, handletextpad=0, fontsize=8)
    _name_axes(axes, "cap", chart.y_name + _WITH_ERROR)


def _draw_tails(axes: Any, chart: TailsChart) -> None:
    """Draw the two histograms over each other, with a triangle at the longest run of each."""
    axes.set(xscale="log", yscale="log" if chart.log else "linear")
    baseline, capped = chart.distributions
    colours = (
        _GREY if baseline.colour == capped.colour else _COLOURS[baseline.colour],
        _COLOURS[capped.colour],
    )
    for each, colour, dashes in zip(chart.distributions, colours, ("--", "-"), strict=True):
        first = next(k for k, games in enumerate(each.games) if games)
        games, edges = each.games[first:], [2**k for k in range(first, len(each.games) + 1)]
        axes.stairs(games, edges, color=colour, fill=True, alpha=0.25)
        axes.stairs(games, edges, color=colour, linestyle=dashes, linewidth=1.3)
        at_bottom = {"transform": axes.get_xaxis_transform(), "markersize": 7}
        axes.plot(each.longest, 0.05, "v", linestyle=dashes, color=colour, label=each.label, **at_bottom)
    axes.margins(y=0.25)
    axes.legend(loc="upper right")
    _name_axes(axes, chart.x_name, "games", whole_y=True)


def _draw_histogram(axes: Any, chart: HistogramChart) -> None:
    """Draw a histogram. The bar of the tail stands apart, and a triangle marks it if it is cut off."""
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
    colour = _COLOURS[chart.colour]
    for is_odd, alpha, name in ((False, 1, "even"), (True, 0.4, "odd")):
        if alike := [bar for bar in bars if bar.is_odd == is_odd]:
            places, games = [bar.start + shift for bar in alike], [bar.games for bar in alike]
            axes.bar(
                places,
                games,
                0.85 * size,
                color=colour,
                alpha=alpha,
                label=f"{name} number of {chart.steps}" if has_odd else None,
            )
    tail = bins[-1].bar
    top = max(2, *(bar.games for bar in bars), tail.games if chart.log else 0) * (1.5 if chart.log else 1.05)
    axes.set_ylim(0.6 if chart.log else 0, top)
    if tail.is_tail:
        x, share = tail.start + shift + size, tail.games / sum(each.bar.games for each in bins)
        words = f"{histograms.span_in_words(bins[-1], chart.kind, chart.steps)}: {share:.1%}"
        axes.bar(x, tail.games, 0.85 * size, color=_GREY, label=words)
        if tail.games > top:
            axes.plot(x, top, "^", color="black", markersize=7, clip_on=False)
            _label(axes, counted(tail.games, "game"), (x, top), (-7, -3), ha="right")
    if has_odd or tail.is_tail:
        axes.legend(loc="upper right", bbox_to_anchor=(0.93, 0.95))
    _name_axes(axes, chart.x_name, "games", whole_y=True)
    axes.xaxis.grid(visible=False)
    if has_a_tick_each:
        axes.set_xticks(ticks := xs[:: ceil(len(xs) / 12)], map(tick_label, ticks))


def _draw_times(axes: Any, chart: TimeChart) -> None:
    names, seconds, words, colours = zip(*chart.methods, strict=True)
    unit, length = findings.time_unit(max(seconds))
    bars = axes.barh(
        range(len(names)),
        [each / length for each in seconds],
        0.6,
        color=[_COLOURS[each] for each in colours],
    )
    axes.bar_label(bars, words, padding=4)
    axes.set_yticks(range(len(names)), map(printable, names))
    axes.invert_yaxis()
    axes.margins(x=0.2)
    axes.yaxis.grid(visible=False)
    axes.set_xlabel(f"{unit} per game")
    _set_ticks(axes.xaxis, log=False, whole=False)
