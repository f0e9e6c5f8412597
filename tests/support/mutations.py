"""Damaged copies of a text, for fuzzing a reader."""

import os
import re
from random import Random

SCALE = int(os.environ.get("FZNCC_FUZZ", "1"))
"""Raise it for a long run."""

_TOKEN = re.compile(r"%?\w+|\s+|.")
_ODD = [
    "0",
    "-1",
    "9" * 19,
    "9" * 30,
    "1.5",
    "1..0",
    "{}",
    "[]",
    "[[",
    '"',
    "'",
    "\\",
    "\0",
    "é",
    "²",
    "null",
    "\n",
    "%",
]


def mutations(texts, count):
    random = Random(0)
    for _ in range(count * SCALE):
        tokens = _TOKEN.findall(random.choice(texts))
        for _ in range(random.choice([1, 1, 1, 2, 3])):
            _damage(tokens, random)
        yield "".join(tokens)


def _damage(tokens, random):
    at, luck = random.randrange(len(tokens)), random.random()
    if luck < 0.55:  # a word for a like word mostly passes the syntax, and so reaches the checks behind it
        words = [i for i, token in enumerate(tokens) if token[-1:].isalnum()] or [at]
        at = random.choice(words)
        alike = [token for token in tokens if token[:1].isdigit() == tokens[at][:1].isdigit() and token[-1:].isalnum()]
        tokens[at] = random.choice(alike + _ODD[:4])
    elif luck < 0.7:
        tokens[at : at + random.choice([1, 1, 2, 6])] = [""]
    elif luck < 0.97:
        tokens[at : at + random.randint(0, 1)] = [random.choice(random.choice([tokens, _ODD]))]
    else:
        del tokens[at + 1 :]
