"""Reads the IR's text, as `fzncc.ir.printer` writes it or as someone has edited it."""

import re

from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.printer import FORMAT, VERSION
from fzncc.ir.upgrade import upgrade
from fzncc.ir.verify import Malformed, verify

_HEADER = re.compile(rf"\s*(?:#.*\n\s*)*{FORMAT}\b[ \t]*([^\s#]*)[ \t\r]*(?:#.*)?")


def is_ir(text: str) -> bool:
    return bool(_HEADER.match(text))


def parse_module(text: str, file: str = "") -> Module:
    """A verified module. Errors name the line of this text, not that of the FlatZinc it came from."""
    from fzncc.ir.assembler import Assembler

    header = _HEADER.match(text)
    first_line = text.count("\n", 0, header.end()) + 1 if header else 1
    if not header or header[1] not in map(str, range(1, VERSION + 1)):
        cause = f"the text must start with `{FORMAT} N`, where N is one of the formats 1 to {VERSION}"
        raise InputError(cause, first_line, file)
    assembler = Assembler()
    try:
        for line, content in enumerate(text[header.end() :].split("\n"), first_line):
            if content.strip() and not content.lstrip().startswith("#"):
                assembler.add(content.strip(), line)
        module = assembler.finish()
        upgrade(module, int(header[1]))
        verify(module)
    except Malformed as error:
        raise InputError(error.cause, assembler.line_of(error.subject) or first_line, file) from None
    except InputError as error:
        raise InputError(error.cause, error.line or first_line, file) from None
    return module
