"""The commands and their flags. This module imports nothing heavy, so that help comes at once."""

import argparse
import os
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any, NoReturn

from lhtui import __version__
from lhtui.common.errors import GameError, did_you_mean, read_choice
from lhtui.common.options import Registry
from lhtui.common.text import listed, printable, quoted
from lhtui.engine.methods.registry import METHODS
from lhtui.formats.flags import FLAGS
from lhtui.views.equilibria.orders import BY_NUMBER, ORDERS
from lhtui.views.export.formats import DEFAULT_FORMAT, FORMATS, format_named
from lhtui.views.tableaux.forms import TableauForm

_GAME_HELP = "a file, - for standard input, a sample's name, or a spec such as uniform:20,seed=1"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise GameError(f"{printable(message)}. See `{self.prog} --help`")


def _add_game(parser: _Parser, *, optional: bool = False) -> None:
    parser.add_argument("game", metavar="GAME", nargs="?" if optional else None, help=_GAME_HELP)
    _add_read_options(parser)


def _add_read_options(parser: _Parser, subject: str = "GAME") -> None:
    section = parser.add_argument_group(f"how to read {subject}")
    for field, flags in groupby(FLAGS.values(), key=lambda flag: flag.field):
        group = section.add_mutually_exclusive_group()
        for flag in flags:
            how: dict[str, Any] = {"action": "store_const", "const": flag.value}
            if flag.argument:
                how = {"action": "append" if flag.repeats else "store", "metavar": flag.argument}
            about = f"{flag.summary}; may be repeated" if flag.repeats else flag.summary
            group.add_argument(flag.name, dest=field, help=about, **how)


def _add_method(parser: _Parser) -> None:
    parser.add_argument(
        "--method", metavar="M", help=f"{', '.join(METHODS)} ({_describe_default(METHODS, METHODS.options)})"
    )
    for name, option in METHODS.options.items():
        users, default = listed(METHODS.names_with(option)), option.format_value(option.default)
        about = f"for {users}: {option.summary} (default {default})"
        parser.add_argument(_flag(name), metavar=name.upper(), help=about)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _describe_default(registry: Registry[Any], flags: Iterable[str]) -> str:
    """Describe the default and what the `flags` imply, like `default lh, or capped with --cap`."""
    implied = {name: registry.implied_by([name]) for name in flags}
    others = (
        f"{entry.name} with {_flag(name)}" for name, entry in implied.items() if entry != registry.default
    )
    return ", or ".join([f"default {registry.default.name}", *others])


def _add_limit(parser: _Parser) -> None:
    parser.add_argument("--max-steps", metavar="N", help="give up after N steps")


def _add_json(parser: _Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def _add_workers(parser: _Parser) -> None:
    parser.add_argument("--workers", metavar="W", help="the number of threads (default: one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _add_plot(parser: _Parser) -> None:
    parser.add_argument("--plot", metavar="FILE", help="write the charts to an .svg, .png or .pdf file")


def _explore_arguments(parser: _Parser) -> None:
    _add_game(parser, optional=True)
    _add_method(parser)
    _add_tableau(parser)
    parser.add_argument("--step", metavar="N", default=0, help="open at this step")
    parser.add_argument(
        "--then", metavar="K,K", default="", help="go on by dropping these labels, one at each equilibrium"
    )
    parser.add_argument(
        "--start", metavar="K,K", default="", help="start at the equilibrium with these basic strategies"
    )
    _add_theme(parser)
    parser.add_argument("--version", action="version", version=f"lhtui {__version__}")


def _add_theme(parser: _Parser) -> None:
    parser.add_argument(
        "--theme",
        choices=("terminal", "dark", "light"),
        default="terminal",
        help="colours (default terminal)",
    )


def _learn_arguments(parser: _Parser) -> None:
    parser.add_argument(
        "lesson", metavar="N", nargs="?", help="a lesson's number or file (default: where you left off)"
    )
    parser.add_argument("--list", action="store_true", help="only list the lessons, and which are done")
    _add_theme(parser)


def _solve_arguments(parser: _Parser) -> None:
    _add_game(parser)
    _add_method(parser)
    parser.add_argument(
        "--arithmetic", metavar="A", help="exact or float (default: exact if the game is small)"
    )
    _add_limit(parser)
    _add_json(parser)


def _trace_arguments(parser: _Parser) -> None:
    _add_game(parser)
    _add_method(parser)
    _add_tableau(parser)
    parser.add_argument(
        "--format",
        type=format_named,
        choices=list(FORMATS),
        help=f"the format, by name or by an ending like tex (default: by FILE's ending, or {DEFAULT_FORMAT})",
    )
    parser.add_argument("-o", "--out", metavar="FILE", help="write to this file, not to standard output")
    parser.add_argument("--exercise", action="store_true", help="leave blanks to fill in by hand")
    _add_limit(parser)


def _add_tableau(parser: _Parser) -> None:
    parser.add_argument(
        "--tableau",
        choices=list(map(str, TableauForm)),
        default=TableauForm.DICTIONARY,
        help="how tableaux are written (default %(default)s)",
    )


def _equilibria_arguments(parser: _Parser) -> None:
    _add_game(parser)
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--all",
        action="store_true",
        help="list every extreme equilibrium, reachable or not, and the components",
    )
    which.add_argument("--pure", action="store_true", help="list every pure equilibrium, and no other")
    orders = "; ".join(f"{name}: by {order.words}" for name, order in ORDERS.items() if name != BY_NUMBER)
    parser.add_argument(
        "--sort", choices=list(ORDERS), default=BY_NUMBER, help=f"{orders} (default {BY_NUMBER})"
    )
    _add_json(parser)


def _check_arguments(parser: _Parser) -> None:
    _add_game(parser)
    parser.add_argument(
        "profile",
        metavar="PROFILE",
        help="both players' strategies, like 0,1/3,2/3:1/3,2/3 or M=1/3,B=2/3:L=1/3,R=2/3 or T:L",
    )
    _add_json(parser)


def _dominance_arguments(parser: _Parser) -> None:
    _add_game(parser)
    parser.add_argument(
        "--weak",
        action="store_true",
        help="also remove weakly dominated strategies; this can lose equilibria",
    )
    _add_json(parser)


def _sweep_arguments(parser: _Parser) -> None:
    """Add the flags for the games to take, the options of a plan, and where the results go."""
    from lhtui.engine.families.registry import FAMILIES  # Families load NumPy, so only this command asks.
    from lhtui.sweeps.options import option_help, sweep_options_of

    parser.add_argument(
        "files", metavar="FILE or FOLDER", nargs="*", help="the games to take, in place of generated ones"
    )
    _add_read_options(parser, "each file")
    defaults = {
        registry.kind: _describe_default(registry, sweep_options_of(registry))
        for registry in (FAMILIES, METHODS)
    }
    for name, about, default in option_help():
        parser.add_argument(_flag(name), help=f"{about} ({defaults.get(name, f'default {default}')})")
    for name, about in (
        ("out", "save the sweep to this file as JSON, every second"),
        ("csv", "write a CSV file with a row for each game and method"),
        ("resume", "continue or show a saved sweep"),
    ):
        parser.add_argument(_flag(name), metavar="FILE", help=about)
    _add_plot(parser)
    _add_workers(parser)
    parser.add_argument("--log", action="store_true", help="draw the charts with logarithmic axes")
    _add_json(parser)


def _reproduce_arguments(parser: _Parser) -> None:
    parser.add_argument("figures", metavar="FIGURE", nargs="*", help="names from --list (default: all)")
    parser.add_argument("--full", action="store_true", help="use the paper's sample sizes, which takes hours")
    parser.add_argument("--list", action="store_true", help="only list the figures")
    _add_plot(parser)
    _add_workers(parser)


def _convert_arguments(parser: _Parser) -> None:
    _add_game(parser)
    parser.add_argument(
        "out", metavar="OUT", help='a file ending in .nfg, .txt ("m n" text), .json, .csv or .npz'
    )


COMMANDS: dict[str, tuple[str, Callable[[_Parser], None]]] = {
    "learn": ("learn the algorithm in ten short lessons", _learn_arguments),
    "solve": ("find one Nash equilibrium", _solve_arguments),
    "check": ("say whether a pair of strategies is a Nash equilibrium", _check_arguments),
    "dominance": ("remove dominated strategies, step by step", _dominance_arguments),
    "trace": ("write a path with its tableaux and sentences", _trace_arguments),
    "equilibria": ("list the equilibria that paths reach, the pure ones, or all", _equilibria_arguments),
    "sweep": ("run methods on many games: random ones, or your files", _sweep_arguments),
    "reproduce": ("repeat the experiments of Codenotti, De Rossi and Pagan", _reproduce_arguments),
    "show": ("print a game as it was read, and how it was read", _add_game),
    "convert": ("write a game in another format", _convert_arguments),
    "samples": ("list the sample games", lambda _: None),
}


def command_list(without: str = "") -> str:
    return "\n".join(
        f"  lhtui {name:<11} {about}" for name, (about, _) in COMMANDS.items() if name != without
    )


def parse(words: Sequence[str]) -> argparse.Namespace:
    """Parse a command line. The result's `command` names the module to run, and is empty for the explorer."""
    first = next((word for word in words if word != "--ascii"), "")
    if first == "help" and not os.path.isfile(first):
        return parse(_as_help_flag(words))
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
        first, add = "", _explore_arguments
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
    # Intermixed parsing lets flags stand between the files of a sweep.
    read = parser.parse_intermixed_args if first == "sweep" else parser.parse_args
    return read(_attach_negative_values(words))


def _as_help_flag(words: Sequence[str]) -> list[str]:
    """Turn `help solve` into `solve --help`."""
    topics = [word for word in words if word != "help" and not word.startswith("-")]
    return [*(read_choice("command", topic, list(COMMANDS)) for topic in topics[:1]), "--help"]


def _attach_negative_values(words: Sequence[str]) -> list[str]:
    """Turn `--rho -1:1:0.1` into `--rho=-1:1:0.1`, since argparse would take the value for a flag."""
    joined: list[str] = []
    for word in words:
        is_value = re.match(r"-\.?\d", word) or (joined[-1:] == ["--drop"] and re.match(r"-[^-]", word))
        if joined and re.fullmatch(r"--[a-z-]+", joined[-1]) and is_value:
            joined[-1] += f"={word}"
        else:  # After a space, argparse takes a PROFILE like -1,2:L for no flag either.
            joined.append(f" {word}" if is_value and ":" in word else word)
    return joined
