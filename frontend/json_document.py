"""The sections of a JSON document, with the line of each entry, which `json.loads` does not give."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from fzncc.ir.errors import InputError

_SPACE = re.compile(r"[ \t\n]*")
_CLOSERS = {"{": "}", "[": "]"}


class Entry(NamedTuple):
    line: int
    key: str  # empty in an array
    value: Any


class Located(NamedTuple):
    line: int
    type: type
    entries: list[Entry]


def read_sections(text: str) -> dict[str, Located]:
    cursor = _Cursor(text)
    sections: dict[str, Located] = {}
    for name in cursor.members():
        if name in sections:
            raise InputError(f'"{name}" is given twice', cursor.line())
        line, container = cursor.line(), {"{": dict, "[": list}.get(cursor.peek())
        if container is None:
            sections[name] = Located(line, type(cursor.value()), [])
        else:
            entries = [Entry(cursor.line(), key, cursor.value()) for key in cursor.members()]
            sections[name] = Located(line, container, entries)
    if cursor.peek():
        raise cursor.error("text after the end")
    return sections


class _Cursor:
    def __init__(self, text: str) -> None:
        self.text, self.position = text, 0
        self._line, self._counted = 1, 0
        self._decode = json.JSONDecoder().raw_decode

    def peek(self) -> str:
        self.position = _SPACE.match(self.text, self.position).end()  # type: ignore[union-attr]
        return self.text[self.position : self.position + 1]

    def line(self) -> int:
        self.peek()
        position = min(self.position, len(self.text) - 1)
        self._line += self.text.count("\n", self._counted, position)
        self._counted = position
        return self._line

    def error(self, cause: str) -> InputError:
        return InputError(f"invalid JSON: {cause if self.peek() else 'unexpected end of file'}", self.line())

    def value(self) -> Any:
        self.peek()
        try:
            value, self.position = self._decode(self.text, self.position)
        except json.JSONDecodeError as error:
            self.position = error.pos
            raise self.error(error.msg[0].lower() + error.msg[1:].removesuffix(" at")) from None
        except RecursionError:
            raise self.error("nested too deeply") from None
        except ValueError:
            raise self.error("a number has too many digits") from None
        return value

    def members(self) -> Iterator[str]:
        """Stops before each value of an object or an array, for the caller to read it."""
        closer = _CLOSERS[self._take("{[")]
        if self.peek() == closer:
            self._take(closer)
            return
        while True:
            yield self._key() if closer == "}" else ""
            if self._take("," + closer) == closer:
                return

    def _key(self) -> str:
        if self.peek() != '"':
            raise self.error("expected a name in double quotes")
        key: str = self.value()
        self._take(":")
        return key

    def _take(self, marks: str) -> str:
        mark = self.peek()
        if not mark or mark not in marks:
            raise self.error(f"expected {' or '.join(map(repr, marks))}")
        self.position += 1
        return mark
