"""Picks the command. Each imports only what it needs, since a tiny run is mostly start-up."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from time import monotonic

import fzncc as package
from fzncc.cli import arguments


def fzncc(words: list[str], started: float) -> None:
    match words:
        case ["run", *rest]:
            from fzncc.cli.run import run

            parser = arguments.run_parser("fzncc run", f"{arguments.DEFAULT_LIMIT_MS}, or never with --iterations")
            run(*arguments.parse_search(parser, rest), started, arguments.DEFAULT_LIMIT_MS)
        case ["explain", *rest]:
            from fzncc.cli.explain import explain

            explain(*arguments.parse_search(arguments.explain_parser(), rest))
        case ["register", *rest]:
            _register(arguments.register_parser().parse_args(rest).dir)
        case _:
            _inspect(arguments.top_parser(), words)


def fzn_fzncc(words: list[str], started: float) -> None:
    from fzncc.cli.run import run

    run(*arguments.parse_search(arguments.run_parser("fzn-fzncc", "never"), words), started, None)


def _register(folder: str) -> None:
    from fzncc.minizinc.configuration import register

    print(f"wrote {register(Path(folder).expanduser())}", file=sys.stderr)


def _inspect(parser: ArgumentParser, words: list[str]) -> None:
    options = parser.parse_intermixed_args(words)
    if options.version:
        print(f"fzncc {package.__version__}")
    elif options.list_passes:
        from fzncc.dump import list_passes

        sys.stdout.write(list_passes())
    elif options.dump_after is not None:
        _dump(parser, options)
    elif options.files:
        parser.error(f"`{options.files[0]}` is no command; to solve a file, say `fzncc run FILE`")
    else:
        parser.error("a command is missing; see `fzncc --help`")


def _dump(parser: ArgumentParser, options: Namespace) -> None:
    from fzncc.cli.commentary import Commentary
    from fzncc.cli.status_line import StatusLine
    from fzncc.dump import check_stages, dump
    from fzncc.inputs import read_input

    stages = options.dump_after.split(",")
    if not options.files:
        parser.error("--dump-after needs a FILE")
    try:
        check_stages(stages)
    except ValueError as error:
        parser.error(str(error))
    status_line = StatusLine(monotonic())
    commentary = Commentary(status_line)

    def write(text: str) -> None:
        with status_line.hidden():  # both may go to one terminal
            sys.stdout.write(text)

    with status_line.ticking():
        source = read_input(options.files, options.data, while_waiting=commentary.while_reading)
        dump(source, stages, write, options.all, commentary.before)
