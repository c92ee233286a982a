"""A sweep's results in words and tables: its description, statistics, conclusions and caveats."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, islice
from typing import Any

from rich.text import Text

from lhtui.common.options import Registry
from lhtui.common.text import counted, listed, printable
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import CAP
from lhtui.engine.methods.registry import AUTO, CAPPED, LH, METHODS, SHORTEST
from lhtui.sweeps import analysis
from lhtui.sweeps.options import sweep_options_of
from lhtui.sweeps.paper import Claim
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.results import QUANTILES, Results, SweepPoint
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, Piece, headings, joined, line, notes, table, wrapped
from lhtui.views.text.numbers import duration, statistic
from lhtui.views.text.words import spans

PLAIN_STEP = "step"
_QUANTILE_NAMES = ("25%", "median", "75%", "95%", "99.5%")
_DROP_ORDER = (
    "games",
    "fallbacks",
    "unfinished",
    "99.5%",
    "25%",
    "75%",
    "mode",
    "error",
    "95%",
    "median",
    "longest",
)
"""The columns that a narrow table gives up, in that order."""
TABLE_KEY = "95% of the games take at most the steps under 95%. The error is the mean's standard error."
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
    return f"{name} (search not counted)" if omits_search(solver, plan) else name


def colour_of(solver: Solver, plan: Plan) -> int:
    """Return the place of a method's colour. `lh` and `capped` have the first two, if there are enough."""
    methods = list(dict.fromkeys([LH.name, CAPPED.name, *plan.values("method")]))
    if len(methods) > len(styles.SERIES):
        methods = plan.values("method")
    return methods.index(solver.name) % len(styles.SERIES)


def at_least(point: SweepPoint) -> str:
    """Return "≥" if unfinished games make the point's figures lower bounds."""
    return "≥" if point.summary.unfinished else ""


def time_unit(seconds: float) -> tuple[str, float]:
    """Return the unit that suits a time, and its length in seconds."""
    return next((unit for unit in (("s", 1.0), ("ms", 1e-3)) if seconds >= 10 * unit[1]), ("µs", 1e-6))


def format_time_per_game(point: SweepPoint) -> str:
    seconds = point.summary.seconds_per_game
    name, length = time_unit(seconds)
    return f"{at_least(point)}{statistic(seconds / length)} {name}"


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
    elif has_caps and methods[-1] == implied.name and analysis.has_one_capped_method(plan):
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


def sample_size(plan: Plan) -> str:
    games, kinds = counted(plan.games, "game"), len(plan.sources)
    if kinds == 1:
        return games
    return f"{games} of each {'size' if kinds == len(plan.values('size')) else 'kind'}"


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


def conclusions(results: Results, chosen: SweepPoint | None = None) -> Iterator[Text]:
    """State the best caps, the times where steps do not compare, and the growth with size.

    A panel has room for few of these. So if a point is chosen, the best caps of other games come last.
    """
    best_caps = _best_caps(results, chosen)
    yield from islice(best_caps, 1 if chosen else None)
    if results.plan.mixes_step_kinds:
        yield from _time_rankings(results)
    yield from _growth_exponents(results, chosen)
    yield from best_caps


def _best_caps(results: Results, chosen: SweepPoint | None) -> Iterator[Text]:
    plan = results.plan
    for curve in sorted(analysis.curves(results, "cap").values(), key=lambda curve: chosen not in curve):
        if best := analysis.best_cap(curve):
            cap, caps = best.point.solver[CAP], plan.values(CAP.name)
            edge = {min(caps): ", the lowest tried", max(caps): ", the highest tried"}.get(cap, "")
            yield joined(
                [
                    line((f"best cap {cap}", styles.GOOD), edge),
                    analysis.cap_curve_name(best.point, plan),
                    *_describe_noise(best),
                    _gain_over_lh(results, best.point),
                ]
            )


def _growth_exponents(results: Results, chosen: SweepPoint | None) -> Iterator[Text]:
    """State how the steps grow with size: for each method at its best cap, and the chosen method first."""
    plan, curves = results.plan, analysis.curves_of_best_caps(results, "size")
    method = chosen.solver.name if chosen else ""
    for name, curve in sorted(curves.items(), key=lambda item: item[1][0].solver.name != method):
        if fit := analysis.growth(curve):
            solver, ends = curve[0].solver, analysis.local_growth(curve)
            is_best = solver.uses(CAP) and len(plan.values(CAP.name)) > 1
            whose = (
                f"{name}, the best at size {fit.largest:g}" if is_best else with_caveat(name, solver, plan)
            )
            exponent = (f"growth exponent {fit.exponent:.2f} ± {fit.margin:.2f}", styles.STRONG)
            unit = "" if step_name(solver, plan) == PLAIN_STEP else f" in {steps_name(solver, plan)}"
            sizes = f" over sizes {fit.smallest:g} to {fit.largest:g}"
            local = (
                f" ({ends[0].exponent:.1f} at the small end, {ends[1].exponent:.1f} at the large)"
                if ends
                else ""
            )
            yield joined([whose, line(exponent, unit, sizes, local)])


def _describe_noise(best: analysis.BestCap) -> Iterator[str]:
    if best.point.summary.games == 1:
        yield "one game is too few to judge"
        return
    if best.within_noise:
        unpaired = "" if best.paired else " (not compared game by game)"
        yield f"{spans([best.point.solver[CAP], *best.within_noise])} are within noise{unpaired}"
    if best.too_noisy:
        yield f"{spans(best.too_noisy)} {'are' if best.too_noisy[1:] else 'is'} too noisy to judge"
    if not best.within_noise and not best.too_noisy:
        yield "no other is within noise"


def _gain_over_lh(results: Results, best: SweepPoint) -> str:
    """Say how many times as many steps plain Lemke-Howson takes, if it ran on the same games."""
    plain, _ = analysis.baseline_and_cap(results, best)
    if plain.solver.method != LH or best.summary.unfinished:
        return ""
    ratio = plain.summary.steps.mean / best.summary.steps.mean
    gain = f"{ratio:.1f} times" if ratio >= 1 else f"{ratio:.0%}"
    return f"lh takes {at_least(plain)}{gain} as many {steps_name(best.solver, results.plan)}"


def _time_rankings(results: Results) -> Iterator[Text]:
    plan = results.plan
    for _, points in groupby(results.started, lambda point: point.source):
        ranked = analysis.rank_by_time(list(points))
        times = (f"{analysis.solver_name(each, plan)} {format_time_per_game(each)}" for each in ranked)
        yield joined(
            [("time per game", styles.STRONG), analysis.source_name(ranked[0], plan), ", ".join(times)]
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
        yield line("The steps of shortest are those of one path: its search is not counted.")
    if any(solver.method == AUTO for solver in plan.solvers):
        yield line("The steps of auto are its pivots, so a game with a pure equilibrium takes 0.")


def _has_failures(point: SweepPoint, limit: int) -> bool:
    """Whether a method gave a game up before the limit, as `mip` may."""
    steps = point.summary.steps
    return bool(point.summary.unfinished > steps.counts[steps.values >= limit].sum())


def _format_statistics(point: SweepPoint, limit: int) -> dict[str, str]:
    """Format a point's statistics by name. Those that unfinished games may have lowered are marked ≥."""
    steps = point.summary.steps

    def shown(value: int) -> str:
        return f"{at_least(point)}{value:,}" if value >= limit else f"{value:,}"

    quantiles = zip(_QUANTILE_NAMES, QUANTILES, strict=True)
    return {
        "mean": at_least(point) + statistic(steps.mean),
        "error": statistic(steps.standard_error),
        "mode": shown(steps.mode),
        **{name: shown(steps.quantile(share)) for name, share in quantiles},
        "longest": shown(steps.max),
    }


def statistics_table(
    points: Sequence[SweepPoint], plan: Plan, width: int, chosen: SweepPoint | None = None
) -> Lines:
    """Draw a row for each point, dropping the least important columns until the table fits."""
    unfinished = any(point.summary.unfinished for point in points)
    rows = [_table_row(point, plan, chosen=point is chosen, unfinished=unfinished) for point in points]
    corner = "" if plan.mixes_step_kinds else steps_name(points[0].solver, plan)
    # Where kinds of step differ, no mean stands without its kind, and the time is what is left.
    order = (*_DROP_ORDER, "mean", "counting") if plan.mixes_step_kinds else _DROP_ORDER
    for dropped in range(len(order) + 1):
        names = [name for name in rows[0] if name not in order[:dropped]]
        if "counting" in names and "mean" not in names:
            continue
        cells = [[row[name] for name in names] for row in rows]
        lines = table([headings(corner, *names[1:]), *cells], "<" + ">" * (len(names) - 1))
        if lines[0].cell_len <= width:
            break
    return lines


def _table_row(point: SweepPoint, plan: Plan, *, chosen: bool, unfinished: bool) -> dict[str, Piece]:
    """Return a point's cells, by the heading of their column."""
    summary = point.summary
    row: dict[str, Piece] = {
        "": (
            analysis.point_name(point, plan) or point.solver.name,
            styles.CURSOR if chosen else styles.PLAIN,
        ),
        "games": f"{summary.games:,}",
    }
    if plan.mixes_step_kinds:
        row["time"] = format_time_per_game(point)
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
    return line("the paper's claims: ", tally, ("; press c until they show", styles.MUTED))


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
