"""A sweep's results in words and tables: its description, statistics, conclusions and caveats."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from rich.text import Text

from lhtui.common.options import Registry
from lhtui.common.text import counted, listed, printable
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import CAP
from lhtui.engine.methods.registry import AUTO, LH, METHODS, SHORTEST
from lhtui.sweeps import analysis
from lhtui.sweeps.options import sweep_options_of
from lhtui.sweeps.paper import Claim
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.results import QUANTILES, Results, SweepPoint
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, Piece, flowed, headings, joined, line, notes, table, wrapped
from lhtui.views.text.numbers import duration, statistic
from lhtui.views.text.words import spans

PLAIN_STEP = "step"
_CAVEAT = " (search not counted)"
_QUANTILE_NAMES = ("25%", "median", "75%", "95%", "99.5%")
_DROP_ORDER = (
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


def step_name(solver: Solver, plan: Plan) -> str:
    """Return "step" if all methods of the sweep count pivots, and otherwise what this solver counts."""
    return PLAIN_STEP if plan.step_kinds == [LH.step] else solver.method.step


def steps_name(solver: Solver, plan: Plan) -> str:
    return f"{PLAIN_STEP}s" if step_name(solver, plan) == PLAIN_STEP else solver.method.steps


def omits_search(solver: Solver, plan: Plan) -> bool:
    """Whether `shortest` is compared with other methods: unlike theirs, its steps leave out its search."""
    return solver.method == SHORTEST and len(plan.values("method")) > 1


def with_caveat(name: str, solver: Solver, plan: Plan) -> str:
    """Add a warning to the name of a curve or chart, if the solver's steps leave out its search."""
    return name + _CAVEAT if omits_search(solver, plan) else name


def without_caveat(name: str) -> str:
    return name.removesuffix(_CAVEAT)


def time_unit(seconds: float) -> tuple[str, float]:
    """Return the unit that suits a time, and its length in seconds."""
    return next((unit for unit in (("s", 1.0), ("ms", 1e-3)) if seconds >= 10 * unit[1]), ("µs", 1e-6))


def format_time_per_game(point: SweepPoint) -> str:
    seconds = point.summary.seconds_per_game
    name, length = time_unit(seconds)
    return f"{'≥' if point.summary.unfinished else ''}{statistic(seconds / length)} {name}"


def describe_plan(plan: Plan) -> str:
    """Describe a sweep like `covariant 20×20 · rho -0.7 · lh, caps 2 to 30`."""
    options = {name: _range_in_words(value) for name, value in plan.options().items()}
    has_caps = len(plan.values(CAP.name)) > 1

    def settings(registry: Registry[Any]) -> list[str]:
        return [
            f"{'caps' if option is CAP and has_caps else name} {options[name]}"
            for name, option in sweep_options_of(registry).items()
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
        paths, read_options, _ = plan.files.request
        return notes(printable(listed(paths, 3)), *(flag.removeprefix("--") for flag in read_options.flags))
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
    """Say how far an incomplete sweep has come, or return "" for a complete one."""
    return "" if results.complete else f"stopped at {int(100 * results.progress)}%"


def progress_bar(results: Results, seconds: float, begun_at: float, width: int) -> Text:
    """Draw the progress and the time left. The run began `seconds` ago, at the progress `begun_at`."""
    share = results.progress
    rate = (share - begun_at) / seconds if seconds > 1 else 0
    words = f" {int(share * 100):3}%"
    if rate > 0 and share < 1:
        words += f" · {duration((1 - share) / rate)} left"
    room = max(4, min(width - 20, 40))
    done = int(share * room)
    return line(("━" * done, styles.ACCENT), ("·" * (room - done), styles.MUTED), words)


def conclusions(results: Results) -> Iterator[Text]:
    """State the best cap and the growth with size of each curve, and times where steps do not compare."""
    plan = results.plan
    for name, curve in analysis.curves(results, "cap").items():
        if best := analysis.best_cap(curve):
            cap = best.point.solver[CAP]
            whose = analysis.source_name(best.point, plan) if _has_one_curve_of_caps(plan) else name
            yield joined(
                [
                    (f"best cap {cap}", styles.GOOD),
                    whose,
                    *_describe_noise(best),
                    _gain_over_lh(results, best.point),
                ]
            )
    if plan.mixes_step_kinds:
        yield from _time_rankings(results)
    for name, curve in analysis.curves(results, "size").items():
        if fit := analysis.growth(curve):
            solver, ends = curve[0].solver, analysis.local_growth(curve)
            local = f" (locally {ends[0].exponent:.1f} to {ends[1].exponent:.1f})" if ends else ""
            exponent = (f"growth exponent {fit.exponent:.2f} ± {fit.margin:.2f}", styles.STRONG)
            unit = "" if step_name(solver, plan) == PLAIN_STEP else f" in {steps_name(solver, plan)}"
            sizes = f" over sizes {fit.smallest:g} to {fit.largest:g}"
            yield joined([with_caveat(name, solver, plan), line(exponent, unit, sizes, local)])


def _has_one_curve_of_caps(plan: Plan) -> bool:
    return sum(solver.uses(CAP) for solver in plan.solvers) == len(plan.values(CAP.name))


def _describe_noise(best: analysis.BestCap) -> Iterator[str]:
    if best.within_noise:
        unpaired = "" if best.paired else " (unpaired)"
        yield f"{spans([best.point.solver[CAP], *best.within_noise])} within noise{unpaired}"
    if best.too_noisy:
        yield f"{spans(best.too_noisy)} too noisy to judge"
    if not best.within_noise and not best.too_noisy:
        yield "no other within noise"


def _gain_over_lh(results: Results, best: SweepPoint) -> str:
    """Say how many times more steps plain Lemke-Howson takes, if it ran on the same games."""
    plain = next((each for each in analysis.on_same_games(results, best) if each.solver.method == LH), None)
    if plain is None or best.summary.unfinished or not analysis.have_same_step_kind(plain, best):
        return ""
    at_least = "≥" if plain.summary.unfinished else ""
    ratio = plain.summary.steps.mean / best.summary.steps.mean
    return f"lh takes {at_least}{ratio:.1f} times the {steps_name(best.solver, results.plan)}"


def _time_rankings(results: Results) -> Iterator[Text]:
    plan = results.plan
    for _, points in groupby(results.started, lambda point: point.source):
        ranked = analysis.rank_by_time(list(points))
        times = (f"{analysis.solver_name(each, plan)} {format_time_per_game(each)}" for each in ranked)
        yield joined(
            [("time a game", styles.STRONG), analysis.source_name(ranked[0], plan), ", ".join(times)]
        )


def caveats(results: Results) -> Iterator[Text]:
    """State what limits the statistics: files left out, unfinished games and uncounted search."""
    plan = results.plan
    if plan.files and (left_out := plan.files.left_out):
        names = printable(listed([note.path for note in left_out], 3))
        yield line((f"{counted(len(left_out), 'file')} left out", styles.WARNING), f": {names}")
    if results.unfinished:
        failed = any(_has_failures(point, plan.limit) for point in results.points)
        cause = f"at {plan.limit:,} steps" + (" or for want of an exact answer" if failed else "")
        yield line(
            (f"{counted(results.unfinished, 'run')} unfinished", styles.WARNING),
            f" {cause}, so the statistics marked ≥ are lower bounds.",
        )
    if any(omits_search(solver, plan) for solver in plan.solvers):
        yield line("The steps of shortest are one path's: its search is not counted.")
    if any(solver.method == AUTO for solver in plan.solvers):
        yield line(
            "The steps of auto are its pivots: a game that its scan for a pure equilibrium solves has 0."
        )


def _has_failures(point: SweepPoint, limit: int) -> bool:
    """Whether a method gave a game up before the limit, as `mip` may."""
    steps = point.summary.steps
    return bool(point.summary.unfinished > steps.counts[steps.values >= limit].sum())


def _format_statistics(point: SweepPoint, limit: int) -> dict[str, str]:
    """Format a point's statistics by name. Those that unfinished games may have lowered are marked ≥."""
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


def statistics(point: SweepPoint, plan: Plan, width: int, *, name_the_steps: bool = False) -> Lines:
    """Write the statistics of one point, in as few lines as they fit."""
    values = _format_statistics(point, plan.limit)
    values["mean"] += f" ± {values.pop('±')}"
    if name_the_steps or step_name(point.solver, plan) != PLAIN_STEP:
        values["mean"] += f" {steps_name(point.solver, plan)}"
    if plan.mixes_step_kinds:
        values["time"] = format_time_per_game(point)
    values["games"] = f"{point.summary.games:,}"
    items = (
        line((f"{name} ", styles.MUTED), (value, styles.STRONG if name == "mean" else styles.PLAIN))
        for name, value in values.items()
    )
    return flowed([line((analysis.point_name(point, plan), styles.STRONG)), *items], width)


def statistics_table(
    points: Sequence[SweepPoint], plan: Plan, width: int, chosen: SweepPoint | None = None
) -> Lines:
    """Draw a row for each point, dropping the least important columns until the table fits."""
    unfinished = any(point.summary.unfinished for point in points)
    rows = [_table_row(point, plan, chosen=point is chosen, unfinished=unfinished) for point in points]
    # Where kinds of step differ, no mean stands without its kind, and the time is what is left.
    order = (*_DROP_ORDER, "mean", "counting") if plan.mixes_step_kinds else ("counting", *_DROP_ORDER)
    for dropped in range(len(order) + 1):
        names = [name for name in rows[0] if name not in order[:dropped]]
        if "counting" in names and "mean" not in names:
            continue
        cells = [[row[name] for name in names] for row in rows]
        lines = table([headings(*names), *cells], "<" + ">" * (len(names) - 1))
        if lines[0].cell_len <= width:
            break
    return lines


def _table_row(point: SweepPoint, plan: Plan, *, chosen: bool, unfinished: bool) -> dict[str, Piece]:
    """Return a point's cells, by the heading of their column."""
    summary = point.summary
    row: dict[str, Piece] = {
        "": (analysis.point_name(point, plan), styles.CURSOR if chosen else styles.PLAIN),
        "games": f"{summary.games:,}",
    }
    if plan.mixes_step_kinds:
        row["time"] = format_time_per_game(point)
    if step_name(point.solver, plan) != PLAIN_STEP:
        row["counting"] = steps_name(point.solver, plan)
    row.update(_format_statistics(point, plan.limit))
    if any(map(analysis.can_fall_back, plan.solvers)):
        row["fallbacks"] = f"{summary.fallbacks / summary.games:.2%}"
    if unfinished:
        row["unfinished"] = f"{summary.unfinished:,}"
    return row


def claims_summary(claims: Iterable[Claim]) -> Text:
    """Say in one line how many of the paper's claims agree with our results."""
    counts = Counter(claim.agrees for claim in claims)
    parts = {
        True: (counted(counts[True], "agrees", "agree"), styles.GOOD),
        False: (counted(counts[False], "differs", "differ"), styles.BAD),
        None: (f"{counts[None]} to compare", styles.PLAIN),
    }
    tally = joined((part for verdict, part in parts.items() if counts[verdict]), ", ")
    return line("the paper's figures: ", tally, ("; c shows them, after the charts", styles.MUTED))


def claims_in_full(claims: Iterable[Claim], width: int) -> Lines:
    """List each of the paper's claims beside our result, with a verdict."""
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
