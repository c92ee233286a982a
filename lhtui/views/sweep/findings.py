"""A sweep in words and figures."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from rich.text import Text

from lhtui.common.registry import Registry
from lhtui.common.text import counted, listed, printable
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.lh import LH
from lhtui.engine.methods.method import CAP
from lhtui.engine.methods.registry import METHODS
from lhtui.sweeps import analysis
from lhtui.sweeps.options import own_options
from lhtui.sweeps.paper.claims import Claim
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.summary import QUANTILES, Point, Results
from lhtui.views.sweep import units
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, Piece, flowed, headings, joined, line, notes, table, wrapped
from lhtui.views.text.numbers import duration, statistic
from lhtui.views.text.words import spans

_QUANTILE_NAMES = ("25%", "median", "75%", "95%", "99.5%")
_DISPENSABLE = (
    "games",
    "fallbacks",
    "unfinished",
    "±",
    "25%",
    "75%",
    "99.5%",
    "mode",
    "95%",
    "median",
    "max",
)
"""The columns that a narrow table gives up, in that order."""
_VERDICTS = {True: ("agrees", styles.GOOD), False: ("DIFFERS", styles.BAD), None: ("·", styles.MUTED)}


def describe(plan: Plan) -> str:
    """`covariant 20×20 · rho -0.7 · lh, caps 2 to 30`."""
    options = {name: _range_in_words(value) for name, value in plan.options().items()}

    has_caps = len(plan.values(CAP.name)) > 1

    def settings(registry: Registry[Any]) -> list[str]:
        return [
            f"{'caps' if option is CAP and has_caps else name} {options[name]}"
            for name, option in own_options(registry).items()
            if name in options
        ]

    methods, implied = plan.values("method"), METHODS.implied_by(options)
    if methods == [implied.name] and implied != METHODS.default:
        of_methods = notes(*settings(METHODS))
    elif has_caps and methods[-1] == implied.name and _has_one_curve_of_caps(plan):
        of_methods = ", ".join([*methods[:-1], notes(*settings(METHODS))])  # `caps` stands for the method.
    else:
        of_methods = notes(options["method"], *settings(METHODS))
    return notes(_games_in_words(plan, options), *settings(FAMILIES), of_methods)


def _games_in_words(plan: Plan, options: Mapping[str, str]) -> str:
    if plan.files:
        paths, meaning, _ = plan.files.request
        return notes(printable(listed(paths, 3)), *(flag.lstrip("-") for flag in meaning.flags))
    if "family" not in options:
        return ""
    if len(plan.values("size")) > 1:
        return f"{options['family']} sizes {options['size']}"
    return "{} {}×{}".format(options["family"], *plan.sources[0].shape or ())


def _range_in_words(option: str) -> str:
    return " to ".join(option.split(":")[:2]).replace(",", ", ")


def sample_size(results: Results) -> str:
    games = counted(results.plan.games, "game")
    return f"{games} a point" if len(results.points) > 1 else games


def stopped_at(results: Results) -> str:
    """Empty for a sweep that is complete."""
    return "" if results.complete else f"stopped at {int(100 * results.progress)}%"


def progress(results: Results, seconds: float, begun_at: float, width: int) -> Text:
    """`begun_at` is the progress that a resumed sweep started with."""
    share = results.progress
    rate = (share - begun_at) / seconds if seconds > 1 else 0
    words = f" {int(share * 100):3}%"
    if rate > 0 and share < 1:
        words += f" · {duration((1 - share) / rate)} left"
    room = max(4, min(width - 20, 40))
    done = int(share * room)
    return line(("━" * done, styles.ACCENT), ("·" * (room - done), styles.MUTED), words)


def conclusions(results: Results) -> Iterator[Text]:
    """The best cap and the growth with size, for each curve that has them, and the race if there is one."""
    plan = results.plan
    for name, curve in analysis.curves(results, "cap").items():
        if best := analysis.best_cap(curve):
            cap = best.point.solver[CAP]
            whose = analysis.games_of(best.point, plan) if _has_one_curve_of_caps(plan) else name
            yield joined([(f"best cap {cap}", styles.GOOD), whose, *_noise(best), _gain(results, best.point)])
    if plan.mixes_steps:
        yield from _races(results)
    for name, curve in analysis.curves(results, "size").items():
        if fit := analysis.growth(curve):
            solver, ends = curve[0].solver, analysis.local_growth(curve)
            local = f" (locally {ends[0].exponent:.1f} to {ends[1].exponent:.1f})" if ends else ""
            exponent = (f"growth exponent {fit.exponent:.2f} ± {fit.margin:.2f}", styles.STRONG)
            unit = "" if units.step(solver, plan) == units.PLAIN else f" in {units.steps(solver, plan)}"
            sizes = f" over sizes {fit.smallest:g} to {fit.largest:g}"
            yield joined([units.with_caveat(name, solver, plan), line(exponent, unit, sizes, local)])


def _has_one_curve_of_caps(plan: Plan) -> bool:
    return sum(solver.uses(CAP) for solver in plan.solvers) == len(plan.values(CAP.name))


def _noise(best: analysis.BestCap) -> Iterator[str]:
    if best.level:
        unpaired = "" if best.paired else " (unpaired)"
        yield f"{spans([best.point.solver[CAP], *best.level])} within noise{unpaired}"
    if best.unsettled:
        yield f"{spans(best.unsettled)} too noisy to judge"
    if not best.level and not best.unsettled:
        yield "no other within noise"


def _gain(results: Results, best: Point) -> str:
    """Against plain Lemke-Howson, if that ran on the same games."""
    plain = next((each for each in analysis.rivals(results, best) if each.solver.method == LH), None)
    if plain is None or best.summary.unfinished or not analysis.have_like_steps(plain, best):
        return ""
    at_least = "≥" if plain.summary.unfinished else ""
    ratio = plain.summary.steps.mean / best.summary.steps.mean
    return f"lh takes {at_least}{ratio:.1f} times the {units.steps(best.solver, results.plan)}"


def _races(results: Results) -> Iterator[Text]:
    for _, points in groupby(results.started, lambda point: point.source):
        ranked = analysis.by_time(list(points))
        times = (f"{analysis.method_of(each, results.plan)} {units.time_a_game(each)}" for each in ranked)
        yield joined(
            [("time a game", styles.STRONG), analysis.games_of(ranked[0], results.plan), ", ".join(times)]
        )


def caveats(results: Results) -> Iterator[Text]:
    """What a reader of the figures must know."""
    plan = results.plan
    if plan.files and (remarks := plan.files.left_out):
        names = printable(listed([remark.path for remark in remarks], 3))
        yield line((f"{counted(len(remarks), 'file')} left out", styles.WARNING), f": {names}")
    if results.unfinished:
        failed = any(_has_failures(point, plan.limit) for point in results.points)
        cause = f"at {plan.limit:,} steps" + (" or for want of an exact answer" if failed else "")
        yield line(
            (f"{counted(results.unfinished, 'run')} unfinished", styles.WARNING),
            f" {cause}, so the statistics marked ≥ are lower bounds.",
        )
    if any(units.has_head_start(solver, plan) for solver in plan.solvers):
        yield line("The steps of shortest are one path's: its search is not counted.")


def _has_failures(point: Point, limit: int) -> bool:
    """Whether a method gave a game up before the limit, as `mip` may."""
    steps = point.summary.steps
    return bool(point.summary.unfinished > steps.counts[steps.values >= limit].sum())


def _figures(point: Point, limit: int) -> dict[str, str]:
    """Those that unfinished games may have lowered are marked ≥."""
    steps = point.summary.steps
    at_least = "≥" if point.summary.unfinished else ""

    def shown(value: int) -> str:
        return f"{at_least}{value:,}" if value >= limit else f"{value:,}"

    quantiles = zip(_QUANTILE_NAMES, QUANTILES, strict=True)
    return {
        "mean": at_least + statistic(steps.mean),
        "±": statistic(steps.standard_error),
        "mode": shown(steps.mode),
        **{name: shown(steps.quantile(share)) for name, share in quantiles},
        "max": shown(steps.max),
    }


def statistics(point: Point, plan: Plan, width: int, *, name_the_steps: bool = False) -> Lines:
    """The paper's figures for one point, in as few lines as they fit."""
    figures = _figures(point, plan.limit)
    figures["mean"] += f" ± {figures.pop('±')}"
    if name_the_steps or units.step(point.solver, plan) != units.PLAIN:
        figures["mean"] += f" {units.steps(point.solver, plan)}"
    if plan.mixes_steps:
        figures["time"] = units.time_a_game(point)
    figures["games"] = f"{point.summary.games:,}"
    items = (
        line((f"{name} ", styles.MUTED), (value, styles.STRONG if name == "mean" else styles.PLAIN))
        for name, value in figures.items()
    )
    return flowed([line((analysis.distinction(point, plan), styles.STRONG)), *items], width)


def statistics_table(points: Sequence[Point], plan: Plan, width: int, chosen: Point | None = None) -> Lines:
    """Columns are dropped from the least important on, until the table fits."""
    unfinished = any(point.summary.unfinished for point in points)
    rows = [_table_row(point, plan, chosen=point is chosen, unfinished=unfinished) for point in points]
    # Where kinds of step differ, no mean stands without its kind, and the time is what is left.
    order = (*_DISPENSABLE, "mean", "counting") if plan.mixes_steps else ("counting", *_DISPENSABLE)
    for dropped in range(len(order) + 1):
        names = [name for name in rows[0] if name not in order[:dropped]]
        if "counting" in names and "mean" not in names:
            continue
        cells = [[row[name] for name in names] for row in rows]
        lines = table([headings(*names), *cells], "<" + ">" * (len(names) - 1))
        if lines[0].cell_len <= width:
            break
    return lines


def _table_row(point: Point, plan: Plan, *, chosen: bool, unfinished: bool) -> dict[str, Piece]:
    """The cell under each heading."""
    summary = point.summary
    row: dict[str, Piece] = {
        "": (analysis.distinction(point, plan), styles.CURSOR if chosen else styles.PLAIN),
        "games": f"{summary.games:,}",
    }
    if plan.mixes_steps:
        row["time"] = units.time_a_game(point)
    if units.step(point.solver, plan) != units.PLAIN:
        row["counting"] = units.steps(point.solver, plan)
    row.update(_figures(point, plan.limit))
    if any(map(analysis.can_fall_back, plan.solvers)):
        row["fallbacks"] = f"{summary.fallbacks / summary.games:.2%}"
    if unfinished:
        row["unfinished"] = f"{summary.unfinished:,}"
    return row


def verdicts(claims: Iterable[Claim]) -> Text:
    """The comparison in one line."""
    counts = Counter(claim.agrees for claim in claims)
    parts = {
        True: (counted(counts[True], "agrees", "agree"), styles.GOOD),
        False: (counted(counts[False], "differs", "differ"), styles.BAD),
        None: (f"{counts[None]} to compare", styles.PLAIN),
    }
    tally = joined((part for verdict, part in parts.items() if counts[verdict]), ", ")
    return line("the paper's figures: ", tally, ("; c shows them, after the charts", styles.MUTED))


def comparison(claims: Iterable[Claim], width: int) -> Lines:
    """The paper's word beside ours."""
    verdict_width = max(len(verdict) for verdict, _ in _VERDICTS.values())
    indent = " " * (verdict_width + 1)
    lines = []
    for claim in claims:
        verdict, style = _VERDICTS[claim.agrees]
        words = line(
            (f"{claim.subject}: ", styles.STRONG),
            ("paper ", styles.MUTED),
            claim.paper,
            ("; ours ", styles.MUTED),
            claim.ours,
        )
        first, *rest = wrapped(words, width - len(indent))
        lines.append(line((verdict.ljust(verdict_width), style), " ", first))
        lines += [line(indent, more) for more in rest]
    return lines
