"""Flattens many small constraints in one run of MiniZinc, which takes far longer to start than to flatten one."""

import json
import re
from typing import Any, NamedTuple

import networkx
from support.flattening import OLDEST, FlatteningError, flatten

_NAME = re.compile(r"\b(?:X_INTRODUCED_\d+_|c\d+(?:_\w+)?)\b")
_GLOBALS = 'include "globals.mzn";\n'


class Item(NamedTuple):
    """A declaration or a constraint of FlatZinc."""

    section: str  # as JSON has them: variables, arrays or constraints
    name: str | None  # that it declares
    content: Any  # its line of text, or its object in JSON

    @property
    def mentioned(self):
        return _NAME.findall(f"{self.name} {self.content}")


class Part(NamedTuple):
    """What one array of a batch depends on, as a FlatZinc model of its own."""

    array: str
    items: list[Item]
    predicates: list[str] | None  # the declarations at the top of the text; None for JSON

    def cells(self):
        """The array's variables, by name, and its constants. None if MiniZinc found that there is no solution."""
        content = next((item.content for item in self.items if item.name == self.array), None)
        if content is None or self.predicates is None:
            return content and content["a"]
        return re.search(r"= \[(.*)\];", content)[1].split(",")

    def text(self, allowed=(), search=""):
        """`allowed` has some values for each of the first cells. Only text can have a `search` annotation."""
        limits = list(zip(self.cells() or (), allowed, strict=False))
        if self.predicates is not None:
            lines = [f"constraint set_in({cell}, {{{','.join(map(str, values))}}});" for cell, values in limits]
            own = [item.content for item in self.items]
            return "\n".join([*self.predicates, *own, *lines, f"solve {search} satisfy;\n"])
        document = {"variables": {}, "arrays": {}, "constraints": []}
        for section, name, content in self.items:
            if name:
                document[section][name] = content
            else:
                document[section].append(content)
        for cell, values in limits:
            document["constraints"].append({"id": "set_in", "args": [cell, {"set": [[v, v] for v in values]}]})
        return json.dumps(
            document | {"output": [self.array], "solve": {"method": "satisfy"}, "version": "1.0"}
        ).replace("Infinity", "infinity")


def flatten_each(models, library, version=OLDEST, as_json=False, prelude=_GLOBALS):
    """Gives, by number, the `Part` of each model or its `FlatteningError`.

    Model `k` shows only the array `c{k}`, and the names of its other variables start with `c{k}_`.
    """
    if not models:
        return {}
    try:
        flat = flatten(prelude + "\n".join(models.values()), library, version=version, as_json=as_json)
    except FlatteningError as error:
        if len(models) == 1:
            return dict.fromkeys(models, error)
        if (culprit := _culprit(error, models, prelude)) is not None:
            others = {number: model for number, model in models.items() if number != culprit}
            return {culprit: error} | flatten_each(others, library, version, as_json, prelude)
    else:
        items = _json_items(flat) if as_json else _text_items(flat)
        predicates = None if as_json else [line for line in flat.splitlines() if line.startswith("predicate ")]
        separated = dict.fromkeys(models, items) if len(models) == 1 else _separate(items, models)
        if separated is not None:
            return {number: Part(f"c{number}", own, predicates) for number, own in separated.items()}
    halves = list(models.items())[::2], list(models.items())[1::2]
    first, second = (flatten_each(dict(half), library, version, as_json, prelude) for half in halves)
    return first | second


def _culprit(error, models, prelude):
    """The model on the line that the message names, if it names one."""
    place = re.search(r"model\.mzn:(\d+)", str(error).partition("Error")[2])
    owners = [None] * prelude.count("\n") + [number for number, model in models.items() for _ in model.split("\n")]
    return place and owners[int(place[1]) - 1]


def _text_items(flat):
    items = []
    for line in flat.splitlines():
        if line.startswith("constraint "):
            items.append(Item("constraints", None, line))
        elif line.startswith(("var ", "array ")):
            items.append(Item("variables" if line.startswith("var ") else "arrays", _NAME.search(line)[0], line))
    return items


def _json_items(flat):
    document = json.loads(flat.replace("infinity", "Infinity"))
    declared = [Item(section, *entry) for section in ("variables", "arrays") for entry in document[section].items()]
    return declared + [Item("constraints", None, constraint) for constraint in document["constraints"]]


def _separate(items, numbers):
    """None if a constraint belongs to no part, as when MiniZinc has found that one of them fails."""
    mentioned = [item.mentioned for item in items]
    arrays = {f"c{number}" for number in numbers}
    constants = {  # the parts may share these
        item.name: position
        for position, item in enumerate(items)
        if item.section == "arrays" and item.name not in arrays and set(mentioned[position]) == {item.name}
    }
    graph = networkx.Graph()
    for position, names in enumerate(mentioned):
        graph.add_edges_from((position, name) for name in names if name not in constants)
    if not all(array in graph for array in arrays):
        return None
    parts = {
        number: [node for node in networkx.node_connected_component(graph, f"c{number}") if isinstance(node, int)]
        for number in numbers
    }
    placed = [position for positions in parts.values() for position in positions]
    constraints = {position for position, item in enumerate(items) if item.section == "constraints"}
    if len(set(placed)) < len(placed) or not constraints <= set(placed):
        return None
    for positions in parts.values():
        positions += {constants[name] for position in positions for name in mentioned[position] if name in constants}
    return {number: [items[position] for position in sorted(positions)] for number, positions in parts.items()}
