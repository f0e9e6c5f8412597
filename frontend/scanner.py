# cython: boundscheck=False, wraparound=False
"""Reads the items that MiniZinc writes, a hundred times faster than the grammar does.

It is a recursive-descent parser for the common part of the language, and reports no errors. Whatever it does not
take, such as a quoted name or a mistake, is left to the grammar.
"""

import re
from typing import Any

from fzncc.frontend.items import STRING, Call, Constraint, Declaration, Expression, Item, Prototype, Solve

Character = str
Count = int
Expressions = list[Expression]

DEEPEST = 50  # nested arrays and calls; the grammar needs no stack for deeper ones
KEYWORDS = frozenset(
    "array bool constraint float infinity int maximize minimize of predicate satisfy set solve var".split()  # noqa: SIM905
)
LONGEST_KEYWORD = max(map(len, KEYWORDS))

_GAP = re.compile(r"\s*(?:%.*\s*)*")
_PLAIN = r"""[^;"'%]*"""
_ANY_ITEM = re.compile(rf"""{_PLAIN}(?:(?:{STRING}|'[^'\n]+'|%.*){_PLAIN})*.?""")
_STRING = re.compile(STRING)
_new = tuple.__new__  # a NamedTuple's own constructor is interpreted


class _Unusual(Exception):
    """Not a shape that the scanner takes."""


class Scanner:
    """Goes through a text item by item:

    while scanner.advance():
        item = scanner.scan() or parse(scanner.source(), scanner.line)
    """

    def __init__(self, text: str) -> None:
        self.text, self.length = text, len(text)
        self.position = self.start = 0
        self.line = self.present_line = 1  # of the item's start, and of the position

    def advance(self) -> bool:
        """Go to the next item. False if there is none."""
        first = self.next_character()
        if first == "%" or first.isspace():
            self.skip_over(_GAP)
        self.start, self.line = self.position, self.present_line
        return self.position < self.length

    def scan(self) -> Item | None:
        """Read the item, or skip it and give None."""
        try:
            return self.item()
        except _Unusual:
            self.position, self.present_line = self.start, self.line
            self.skip_over(_ANY_ITEM)
            return None

    def source(self) -> str:
        """Of the item just read. One that is cut short, or has an open quote, lacks its semicolon."""
        return self.text[self.start : self.position]

    def item(self) -> Item:
        item: Item
        if self.accept_word("constraint"):
            item = self.constraint()
        elif self.accept_word("predicate"):
            item = self.prototype()
        elif self.accept_word("solve"):
            item = self.solve()
        else:
            item = self.declaration(True)
        self.expect(";")
        return item

    def constraint(self) -> Constraint:
        name = self.name()
        self.expect("(")
        args = self.expressions(")", 0)
        return _new(Constraint, (name, args, self.annotations()))

    def prototype(self) -> Prototype:
        name = self.name()
        self.expect("(")
        self.declaration(False)
        while self.accept(","):
            self.declaration(False)
        self.expect(")")
        return Prototype(name)

    def solve(self) -> Solve:
        annotations = self.annotations()
        if self.accept_word("satisfy"):
            return Solve("satisfy", None, annotations)
        for goal in ("minimize", "maximize"):
            if self.accept_word(goal):
                return Solve(goal, self.expression(0), annotations)
        raise _Unusual

    def declaration(self, may_have_value: bool) -> Declaration:
        index_set = self.index_sets() if self.accept_word("array") else None
        is_variable, is_set = self.accept_word("var"), self.accept_word("set")
        if is_set:
            self.expect_word("of")
        base = self.base_type()
        self.expect(":")
        name = self.name()
        annotations = self.annotations()
        value = self.expression(0) if may_have_value and self.accept("=") else None
        return _new(Declaration, (name, index_set, is_variable, is_set, base, annotations, value))

    def index_sets(self) -> str:
        self.expect("[")
        index_sets = ["int" if self.accept_word("int") else self.range()]
        while self.accept(","):
            index_sets.append("int" if self.accept_word("int") else self.range())
        self.expect("]")
        self.expect_word("of")
        return ",".join(index_sets)

    def base_type(self) -> str:
        for base in ("bool", "int", "float"):
            if self.accept_word(base):
                return base
        return self.set() if self.next_character() == "{" else self.range()

    def annotations(self) -> Any:
        annotations: Any = ()
        while self.accept(":"):
            if self.character() != ":":
                raise _Unusual
            self.position += 1
            annotations += (self.expression(0),)
        return annotations

    def expressions(self, closer: Character, depth: Count) -> Expressions:
        """A list with commas, from after its opening bracket."""
        expressions: Expressions = []
        if self.accept(closer):
            return expressions
        if depth > DEEPEST:
            raise _Unusual
        expressions.append(self.expression(depth + 1))
        while self.accept(","):
            expressions.append(self.expression(depth + 1))
        self.expect(closer)
        return expressions

    def expression(self, depth: Count) -> Expression:
        first = self.next_character()
        if is_letter(first):
            return self.named(depth)
        if first == "[":
            self.position += 1
            return self.expressions("]", depth)
        if first == "{":
            return self.set()
        start = self.position
        if first == '"':
            self.skip_over(_STRING)
        else:
            self.skip_number()
            if self.character() == ".":
                self.skip_rest_of_range()
        return self.text[start : self.position]

    def named(self, depth: Count) -> Expression:
        """A name, a call, or a cell of an array."""
        start, name = self.position, self.name()
        if self.character() == "(":
            self.position += 1
            return _new(Call, (name, self.expressions(")", depth)))
        if self.character() != "[":
            return name
        self.position += 1
        self.skip_number()
        if self.character() != "]":
            raise _Unusual
        self.position += 1
        return self.text[start : self.position]

    def name(self) -> str:
        if not is_letter(self.next_character()):
            raise _Unusual
        start = self.position
        while is_in_word(self.character()):
            self.position += 1
        name = self.text[start : self.position]
        if self.position - start <= LONGEST_KEYWORD and name in KEYWORDS:
            raise _Unusual
        return name

    def range(self) -> str:
        self.next_character()
        start = self.position
        self.skip_number()
        self.skip_rest_of_range()
        return self.text[start : self.position]

    def set(self) -> str:
        start = self.position
        self.expect("{")
        if not self.accept("}"):
            self.skip_number()
            while self.accept(","):
                self.next_character()
                self.skip_number()
            self.expect("}")
        return "".join(self.text[start : self.position].split())

    def skip_rest_of_range(self) -> None:
        for _ in "..":
            if self.character() != ".":
                raise _Unusual
            self.position += 1
        self.skip_number()

    def skip_number(self) -> None:
        """In decimal, such as `-12` or `1.5e-3`."""
        if self.character() == "-":
            self.position += 1
        self.skip_digits()
        if self.character() == "." and is_digit(self.character_after()):
            self.position += 1
            self.skip_digits()
        if self.character() in "eE":
            self.position += 2 if self.character_after() in "+-" else 1
            self.skip_digits()
        if is_in_word(self.character()):
            raise _Unusual

    def skip_digits(self) -> None:
        if not is_digit(self.character()):
            raise _Unusual
        while is_digit(self.character()):
            self.position += 1

    def skip_over(self, pattern: Any) -> None:
        match = pattern.match(self.text, self.position)
        if match is None:
            raise _Unusual
        self.present_line += self.text.count("\n", self.position, match.end())
        self.position = match.end()

    def accept_word(self, word: str) -> bool:
        """Skip the word if it comes next."""
        if self.next_character() != word[0] or not self.text.startswith(word, self.position):
            return False
        self.position += len(word)
        if is_in_word(self.character()) or not self.character() < "\x80":
            raise _Unusual  # a longer word, which is no keyword
        return True

    def expect_word(self, word: str) -> None:
        if not self.accept_word(word):
            raise _Unusual

    def accept(self, mark: Character) -> bool:
        """Skip the mark if it comes next."""
        if self.next_character() != mark:
            return False
        self.position += 1
        return True

    def expect(self, mark: Character) -> None:
        if not self.accept(mark):
            raise _Unusual

    def next_character(self) -> Character:
        """Skip white space, and give what follows it."""
        while self.character() in " \t\r\n":
            self.present_line += self.character() == "\n"
            self.position += 1
        return self.character()

    def character(self) -> Character:
        """At the position. Beyond the text it is a null, which belongs to no token."""
        return self.text[self.position] if self.position < self.length else "\0"

    def character_after(self) -> Character:
        return self.text[self.position + 1] if self.position + 1 < self.length else "\0"


def is_letter(character: Character) -> bool:
    return "A" <= character <= "Z" or "a" <= character <= "z" or character == "_"


def is_digit(character: Character) -> bool:
    return "0" <= character <= "9"


def is_in_word(character: Character) -> bool:
    return is_letter(character) or is_digit(character)
