"""Lark's errors as messages for people."""

from lark import Lark, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from fzncc.ir.errors import InputError

MOST_ALTERNATIVES = 10


def syntax_error(error: UnexpectedInput, parser: Lark, first_line: int, end: str = "end of file") -> InputError:
    line = first_line + max(error.line or 1, 1) - 1
    if isinstance(error, UnexpectedCharacters):
        cause = "a quote is not closed" if error.char in "\"'" else f"unexpected character {error.char!r}"
        return InputError(f"syntax error: {cause}", line)
    assert isinstance(error, UnexpectedToken)
    found = end if error.token.type == "$END" else repr(str(error.token)[:40])
    expected = sorted({_describe(name, parser, end) for name in error.accepts or error.expected})
    advice = f"; expected {' or '.join(expected)}" if 0 < len(expected) <= MOST_ALTERNATIVES else ""
    return InputError(f"syntax error: unexpected {found}{advice}", line)


def _describe(terminal: str, parser: Lark, end: str) -> str:
    if terminal in ("$END", "<END-OF-FILE>"):
        return end
    pattern = parser.get_terminal(terminal).pattern
    return repr(pattern.value) if pattern.type == "str" else f"a {terminal.lower()}"
