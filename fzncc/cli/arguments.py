"""The command line's grammar and help."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from functools import partial

from fzncc import system
from fzncc.runtime.settings import PARAMETERS, STRATEGIES
from fzncc.solving.request import Request

DEFAULT_LIMIT_MS = 10_000
_LONGEST_LIMIT_MS = 10**11  # three years; the system's timer takes no more than ten times that

_FILES = """\
FILE is FlatZinc (text or JSON), IR text, - for standard input, or a .mzn model
followed by its .dzn or .json data, which the installed minizinc flattens."""
_COMMANDS = f"""\
commands (each has its own --help):
  run FILE              solve, and print checked solutions
  explain FILE          say what is searched and why, and what hurts
  register              make `minizinc --solver fzncc` work

{_FILES}"""
_USAGE = """\
fzncc {run,explain,register} ...
       fzncc --dump-after=STAGE[,STAGE...] FILE
       fzncc --list-passes | --version"""

_parser = partial(ArgumentParser, formatter_class=RawDescriptionHelpFormatter, allow_abbrev=False)


def top_parser() -> ArgumentParser:
    description = "An optimising compiler from FlatZinc to constraint-based local search."
    parser = _parser(prog="fzncc", usage=_USAGE, description=description, epilog=_COMMANDS)
    _add_input(parser, "*")
    stages = "print the IR after each STAGE: frontend, a pass's name, passes, backend or all"
    parser.add_argument("--dump-after", metavar="STAGE", help=stages)
    parser.add_argument("-a", dest="all", action="store_true", help="dump as compiled for `run -a`")
    parser.add_argument("--list-passes", action="store_true", help="list the passes in their order")
    parser.add_argument("--version", action="store_true", help="print the version")
    return parser


def run_parser(prog: str, default_limit: str) -> ArgumentParser:
    parser = _parser(prog=prog, description=f"Solve, and print checked solutions.\n\n{_FILES}", epilog=_parameters())
    _add_input(parser, "+")
    add = parser.add_argument
    add("-a", "--all-solutions", dest="all", action="store_true", help="print all solutions, or each better one")
    add("-i", "--intermediate", action="store_true", help="print each better solution, not only the last")
    add("-n", "--num-solutions", type=_count, metavar="N", help="print N solutions of a satisfaction problem (0: all)")
    add("-f", "--free-search", action="store_true", help="accepted: the search is always free")
    add("-s", "--statistics", action="store_true", help="print statistics as %%%%%%mzn-stat lines")
    add("-v", "--verbose", action="store_true", help="log stages and solutions on standard error")
    about_time = (
        f"stop MS milliseconds after the process started (0: never; below 0: at once; default: {default_limit})"
    )
    add("-t", "--time-limit", type=_time_left, metavar="MS", help=about_time)
    _add_search(parser)
    return parser


def explain_parser() -> ArgumentParser:
    description = f"Say what is searched and why, and what hurts.\n\n{_FILES}"
    parser = _parser(prog="fzncc explain", description=description, epilog=_parameters())
    _add_input(parser, "+")
    parser.add_argument("--html", metavar="OUT", help="also write a self-contained page with plots")
    about_time = "also search for MS milliseconds, and rank the constraints by the time they were violated"
    parser.add_argument("-t", "--time-limit", type=_milliseconds, metavar="MS", help=about_time)
    _add_search(parser)
    parser.set_defaults(all=False, num_solutions=None)
    return parser


def register_parser() -> ArgumentParser:
    parser = _parser(prog="fzncc register", description="Write the solver configuration that MiniZinc looks for.")
    where = "where to write it (default: %(default)s); name any other folder in MZN_SOLVER_PATH"
    parser.add_argument("--dir", default=str(system.solver_folder()), help=where)
    return parser


def parse_search(parser: ArgumentParser, words: Sequence[str]) -> tuple[Namespace, Request]:
    options = parser.parse_intermixed_args(words)
    solutions = options.num_solutions if options.num_solutions is not None else int(not options.all)
    try:
        return options, Request(
            strategy=options.search,
            parameters=dict(options.set),
            seed=options.random_seed,
            iterations=options.iterations,
            solutions=solutions or None,
            workers=options.parallel,
            cluster=options.cluster or None,
        )
    except ValueError as error:
        parser.error(str(error))


def _add_input(parser: ArgumentParser, count: str) -> None:
    parser.add_argument("files", nargs=count, metavar="FILE", help=SUPPRESS if count == "*" else "the input")
    parser.add_argument("-D", dest="data", action="append", default=[], help="data for a .mzn model, as in -D n=8")


def _add_search(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-p", "--parallel", type=int, metavar="N", help="run N workers, which share their best solution")
    add("-r", "--random-seed", type=int, default=0, metavar="SEED", help="seed the search (default: 0)")
    add("--search", metavar="NAME", help=f"the strategy: {', '.join(STRATEGIES)}")
    add("--iterations", type=_count, metavar="N", help="stop each worker after N iterations")
    add(
        "--set", type=_settings, action="extend", default=[], metavar="NAME=VALUE", help="set a parameter of the search"
    )
    add("--cluster", metavar="ADDRESS", help="run the workers on the Dask scheduler at ADDRESS, which you must trust")
    for name in PARAMETERS:  # the MiniZinc IDE needs a flag for each
        add(f"--set-{name}", dest="set", type=partial(_setting, name), action="append", help=SUPPRESS)


def _parameters() -> str:
    lines = [f"  {name}={each.default} ({each.low}..{each.high}): {each.meaning}" for name, each in PARAMETERS.items()]
    return "\n".join(["parameters for --set, with their defaults:", *lines])


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"`{text}` is not a whole number")
    return int(text)


def _milliseconds(text: str) -> int:
    return min(_count(text), _LONGEST_LIMIT_MS)


def _time_left(text: str) -> int:
    """Negative if MiniZinc has used up the time limit before it starts the solver."""
    return -max(1, _milliseconds(text[1:])) if text[:1] == "-" and text[1:].isdecimal() else _milliseconds(text)


def _settings(text: str) -> list[tuple[str, int]]:
    pairs = [part.partition("=") for part in text.split(",") if part]
    return [_setting(name.strip(), value) for name, _, value in pairs]


def _setting(name: str, value: str) -> tuple[str, int]:
    try:
        return name, int(value)
    except ValueError:
        raise ArgumentTypeError(f"`{name}` needs an integer, as in {name}=1") from None
