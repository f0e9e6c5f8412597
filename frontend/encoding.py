"""From a file's bytes to text, however an editor or a shell saved it."""

import codecs

from fzncc.ir.errors import InputError

MAX_BYTES = 2**30

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark begins this one
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, file: str = "") -> str:
    """The text, with no byte order mark and with `\\n` between its lines."""
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES >> 20} MiB", file=file)
    encoding = _encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"not valid {encoding.upper()} text: {error.reason}", file=file) from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1")  # other code pages occur only in comments
    text = text.lstrip("\ufeff")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Every format begins with an ASCII character, so a zero byte beside it shows UTF-16 without a mark.
    return {(True, False): "utf-16-be", (False, True): "utf-16-le"}.get(
        (data[:1] == b"\0", data[1:2] == b"\0"), "utf-8"
    )
