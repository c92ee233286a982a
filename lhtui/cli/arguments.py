"""The command line's grammar. It imports nothing heavy, so help comes at once."""

import argparse
import os
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn

from lhtui import __version__
from lhtui.common.errors import GameError, did_you_mean, read_choice
from lhtui.common.options import Registry
from lhtui.common.text import listed, printable, quoted
from lhtui.engine.methods.registry import METHODS
from lhtui.views.equilibria.orders import BY_NUMBER, ORDERS
from lhtui.views.export.formats import DEFAULT_FORMAT, FORMATS, format_named
from lhtui.views.tableaux.forms import TableauForm

_GAME = "a file, - for standard input, a sample's name, or a spec such as uniform:20,seed=1"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise GameError(f"{printable(message)}. See `{self.prog} --help`")


def _game(parser: _Parser, *, optional: bool = False) -> None:
    parser.add_argument("game", metavar="GAME", nargs="?" if optional else None, help=_GAME)
    _meaning(parser)


def _meaning(parser: _Parser, subject: str = "GAME") -> None:
    lone = parser.add_mutually_exclusive_group()
    for name, meaning in (("zero-sum", "B = -A"), ("symmetric", "B = A transposed")):
        lone.add_argument(
            f"--{name}",
            dest="lone",
            action="store_const",
            const=name,
            help=f"{subject} has one matrix, and {meaning}",
        )
    parser.add_argument("--costs", action="store_true", help="the entries are losses: negate both matrices")


def _method(parser: _Parser) -> None:
    parser.add_argument(
        "--method", metavar="M", help=f"{', '.join(METHODS)} ({_usual(METHODS, METHODS.options)})"
    )
    for name, option in METHODS.options.items():
        about = f"for {listed(METHODS.names_with(option))}: {option.summary} (default {option.format_value(option.default)})"
        parser.add_argument(_flag(name), metavar=name.upper(), help=about)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _usual(registry: Registry[Any], flags: Iterable[str]) -> str:
    """`default lh, or capped with --cap`. The `flags` are those of its options that the command takes."""
    implied = {name: registry.implied_by([name]) for name in flags}
    others = (
        f"{entry.name} with {_flag(name)}" for name, entry in implied.items() if entry != registry.default
    )
    return ", or ".join([f"default {registry.default.name}", *others])


def _limit(parser: _Parser) -> None:
    parser.add_argument("--max-steps", metavar="N", help="give up after N steps")


def _json(parser: _Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def _workers(parser: _Parser) -> None:
    parser.add_argument("--workers", metavar="W", help="threads (default: one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _plot(parser: _Parser) -> None:
    parser.add_argument("--plot", metavar="FILE", help="write the charts to an .svg, .png or .pdf file")


def _explore(parser: _Parser) -> None:
    _game(parser, optional=True)
    _method(parser)
    _tableau(parser)
    parser.add_argument("--step", metavar="N", default=0, help="open at this step")
    parser.add_argument(
        "--then", metavar="K,K", default="", help="labels to drop at the equilibria that are reached"
    )
    parser.add_argument(
        "--start", metavar="K,K", default="", help="start at the equilibrium with these basic strategies"
    )
    parser.add_argument(
        "--theme", choices=("terminal", "dark", "light"), default="terminal", help="default: terminal"
    )
    parser.add_argument("--version", action="version", version=f"lhtui {__version__}")


def _solve(parser: _Parser) -> None:
    _game(parser)
    _method(parser)
    parser.add_argument(
        "--arithmetic", metavar="A", help="exact or float; both take the same steps (default: by size)"
    )
    _limit(parser)
    _json(parser)


def _trace(parser: _Parser) -> None:
    _game(parser)
    _method(parser)
    _tableau(parser)
    parser.add_argument(
        "--format",
        type=format_named,
        choices=list(FORMATS),
        help=f"or an ending, such as tex (default: by the ending of FILE, or {DEFAULT_FORMAT})",
    )
    parser.add_argument("-o", "--out", metavar="FILE", help="write to this file, not to standard output")
    _limit(parser)


def _tableau(parser: _Parser) -> None:
    parser.add_argument(
        "--tableau",
        choices=list(map(str, TableauForm)),
        default=TableauForm.DICTIONARY,
        help="how tableaux are written; default: %(default)s",
    )


def _equilibria(parser: _Parser) -> None:
    _game(parser)
    parser.add_argument(
        "--all",
        action="store_true",
        help="list every extreme equilibrium, reachable or not, and the components",
    )
    orders = "; ".join(f"{name}: {order.words}" for name, order in ORDERS.items() if name != BY_NUMBER)
    parser.add_argument(
        "--sort", choices=list(ORDERS), default=BY_NUMBER, help=f"{orders} (default {BY_NUMBER})"
    )
    _json(parser)


def _sweep(parser: _Parser) -> None:
    """The games to take, the options of a plan, and where the results go."""
    from lhtui.engine.families.registry import FAMILIES  # Families load NumPy, so only this command asks.
    from lhtui.sweeps.options import option_help, sweep_options_of

    parser.add_argument(
        "files", metavar="FILE or FOLDER", nargs="*", help="the games to take, in place of generated ones"
    )
    _meaning(parser, "each file")
    usual = {registry.kind: _usual(registry, sweep_options_of(registry)) for registry in (FAMILIES, METHODS)}
    for name, about, default in option_help():
        parser.add_argument(_flag(name), help=f"{about} ({usual.get(name, f'default {default}')})")
    for name, about in (
        ("out", "save the sweep here as JSON, every second"),
        ("csv", "write one row for each game"),
        ("resume", "continue or show a saved sweep"),
    ):
        parser.add_argument(_flag(name), metavar="FILE", help=about)
    _plot(parser)
    _workers(parser)
    parser.add_argument("--log", action="store_true", help="draw with log axes")
    _json(parser)


def _reproduce(parser: _Parser) -> None:
    parser.add_argument("figures", metavar="FIGURE", nargs="*", help="default: all")
    parser.add_argument("--full", action="store_true", help="use the paper's sample sizes, which takes hours")
    parser.add_argument("--list", action="store_true", help="only list the figures")
    _plot(parser)
    _workers(parser)


def _convert(parser: _Parser) -> None:
    _game(parser)
    parser.add_argument(
        "out", metavar="OUT", help='a file ending in .nfg, .txt ("m n" text), .json, .csv or .npz'
    )


COMMANDS: dict[str, tuple[str, Callable[[_Parser], None]]] = {
    "solve": ("find one Nash equilibrium", _solve),
    "trace": ("write a path with its tableaux and sentences", _trace),
    "equilibria": ("list the equilibria that paths reach, or all", _equilibria),
    "sweep": ("run methods on many games: random ones, or your files", _sweep),
    "reproduce": ("repeat the experiments of Codenotti, De Rossi and Pagan", _reproduce),
    "convert": ("write a game in another format", _convert),
    "samples": ("list the sample games", lambda _: None),
}


def command_list() -> str:
    return "\n".join(f"  lhtui {name:<11} {about}" for name, (about, _) in COMMANDS.items())


def parse(words: Sequence[str]) -> argparse.Namespace:
    """`command` names the module that is to run, and is empty for the explorer."""
    first = next((word for word in words if word != "--ascii"), "")
    if first == "help" and not os.path.isfile(first):
        return parse(_asking_for_help(words))
    if first in COMMANDS:
        about, add = COMMANDS[first]
        parser = _Parser(f"lhtui {first}", description=f"{about[0].upper()}{about[1:]}.", allow_abbrev=False)
        words = list(words)
        words.remove(first)
    elif (
        first.isalpha() and not os.path.exists(first) and (hint := did_you_mean(first, list(COMMANDS), 0.75))
    ):
        raise GameError(f"there is no command, file or sample {quoted(first)}. {hint}")
    else:
        first, add = "", _explore
        parser = _Parser(
            "lhtui",
            usage="lhtui [GAME] [options]\n       lhtui COMMAND ...",
            description="Step through the Lemke-Howson algorithm, and run sweeps beside it.",
            epilog=f"commands, each with its own --help:\n{command_list()}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
    add(parser)
    parser.add_argument("--ascii", action="store_true", help="show only ASCII characters")
    parser.set_defaults(command=first)
    # Only so may flags stand between the files of a sweep.
    read = parser.parse_intermixed_args if first == "sweep" else parser.parse_args
    return read(_attach_negative_values(words))


def _asking_for_help(words: Sequence[str]) -> list[str]:
    """`help solve` is `solve --help`."""
    topics = [word for word in words if word != "help" and not word.startswith("-")]
    return [*(read_choice("command", topic, list(COMMANDS)) for topic in topics[:1]), "--help"]


def _attach_negative_values(words: Sequence[str]) -> list[str]:
    """argparse would take the value of `--rho -1:1:0.1` for an option."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[a-z-]+", joined[-1]) and re.match(r"-\.?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
