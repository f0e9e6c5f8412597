"""Makes a tour's successor the index of a lookup that counts only for some successors, such as the customers.

    next[i] in CUSTOMER -> load[next[i]] >= load[i] + d        with loads for the customers alone
    if previous[i] in DEPOT then 0 else load[previous[i]] endif

MiniZinc gives the first a safe index of its own, and the second is a choice around a lookup. Both become a plain lookup
by the link, in an array with a cell for each node, which is what the later passes follow along a route.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE, IN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Terms, Var
from fzncc.passes.analysis.affine import affine_forms
from fzncc.passes.analysis.meanings import Literal, literals_of, meanings_of
from fzncc.passes.analysis.tabulation import Mask
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.links import find_tours
from fzncc.passes.routes.tabulate import Tabulator
from fzncc.passes.simplify.tidying import apply_and_tidy

ANY_CELL = 0  # for a node at which the lookup does not count


class Access(NamedTuple):
    """A lookup by a function of one link, as far as it counts."""

    element: Statement
    link: Var
    cells: dict[int, Term]  # by the node that the link names


def run(module: Module) -> None:
    arrays = [links for tour in find_tours(module) for links in tour.directions]
    links = {link for each in arrays for link in each.terms}
    elements = module.with_op(ELEMENT) if arrays else []
    if any(element.args.index not in links for element in elements):
        writer = _Writer(module, Tabulator(module, arrays), elements)
        writer.restate_all()
        apply_and_tidy(writer)


class _Writer(Rewrite):
    def __init__(self, module: Module, tabulator: Tabulator, elements: list[Statement]) -> None:
        super().__init__(module, Role.SOFT)
        self._tabulator, self._affine, self._meanings = tabulator, affine_forms(module), meanings_of(module)
        by_link = [each for each in elements if each.args.index in tabulator.link_of and each.role is Role.SOFT]
        self._choices = [each for each in by_link if len(each.args.cells) == 2]
        self._lookups = {each.results[0]: each for each in by_link if len(each.args.cells) > 2 and each.outputs}
        # The cells by node, for some links and an old array. None where two nodes want different ones.
        self._arrays: dict[tuple[Terms, Terms], dict[int, Term] | None] = {}

    def restate_all(self) -> None:
        """In two sweeps, because all nodes must look into the same array, and each knows only some of its cells."""
        choices = [(each, access) for each in self._choices for access in self._in_branches(each)]
        clauses = [(each, *found) for each in self._meanings.clauses for found in self._in_consequence(each)]
        for access in [found[1] for found in choices] + [found[1] for found in clauses]:
            known = self._arrays.setdefault(self._key(access), {})
            if known is not None and any(known.setdefault(node, cell) != cell for node, cell in access.cells.items()):
                self._arrays[self._key(access)] = None
        for choice, access in choices:
            if self._arrays[self._key(access)] and choice not in self.replaced:
                self._restate_choice(choice, access)
        for clause, access, excuse, comparison in clauses:
            if self._arrays[self._key(access)] and clause not in self.removed:
                self._restate_clause(clause, access, excuse, comparison)

    def _key(self, access: Access) -> tuple[Terms, Terms]:
        return self._tabulator.places[access.link].links.terms, access.element.args.cells

    def _where(self, link: Var, term: Term, value: int) -> Mask | None:
        """The nodes that the link may name, and at which a function of it has this value."""
        links, node = self._tabulator.places[link]
        table = self._tabulator.table(term, links, node)
        return None if table is None else links.allowed[node] & (table == value)

    def _access(self, form: Sum, link: Var, counts: Mask | None) -> Access | None:
        """The form's one lookup by a function of the link."""
        lookups = [self._lookups[var] for var in form.variables if var in self._lookups]
        if len(lookups) != 1 or counts is None:
            return None
        args = lookups[0].args
        indices = self._tabulator.table(args.index, *self._tabulator.places[link])
        if indices is None:
            return None
        places = {node: int(indices[node]) - args.first for node in np.flatnonzero(counts).tolist()}
        cells = {node: args.cells[place] for node, place in places.items() if 0 <= place < len(args.cells)}
        return Access(lookups[0], link, cells)

    def _in_branches(self, choice: Statement) -> Iterator[Access]:
        condition, first, branches = choice.args
        link = self._tabulator.link_of[condition]
        for place, branch in enumerate(branches):
            access = self._access(self._affine.of(branch), link, self._where(link, condition, first + place))
            other, elsewhere = branches[1 - place], self._where(link, condition, first + 1 - place)
            if access and self._is_whole(choice, access) and elsewhere is not None:
                yield access._replace(cells=access.cells | dict.fromkeys(np.flatnonzero(elsewhere).tolist(), other))
            elif access and access.element.args.index is not link:
                yield access

    def _is_whole(self, choice: Statement, access: Access) -> bool:
        """Is the choice between the lookup itself and a constant? Then it is a lookup too."""
        condition, first, branches = choice.args
        is_total = condition.domain <= Domain.between(first, first + 1)
        return is_total and access.element.results[0] in branches and any(isinstance(each, int) for each in branches)

    def _in_consequence(self, clause: Statement) -> Iterator[tuple[Access, Literal, Statement]]:
        """Of `test of a link -> comparison`. MiniZinc adds to the comparison that its index is in range."""
        literals, link_of = literals_of(clause) if len(clause.inputs) == 2 else [], self._tabulator.link_of
        for excuse, consequence in zip(literals, literals[::-1], strict=True):
            link = link_of.get(excuse[0])
            if link is None or consequence[0] in link_of:
                continue
            others = [part for part in self._meanings.conjuncts(consequence) if link_of.get(part[0]) is not link]
            comparison = self._meanings.of.get(others[0][0]) if len(others) == 1 and others[0][1] else None
            if comparison is not None and comparison.op in (LE, EQ):
                counts = self._where(link, excuse[0], int(not excuse[1]))
                access = self._access(self._affine.expand(comparison.args.form), link, counts)
                if access and access.element.args.index is not link:
                    yield access, excuse, comparison

    def _lookup(self, access: Access) -> tuple[Var, int, Terms]:
        """The operands of the new `element`."""
        links, known = self._tabulator.places[access.link].links, self._arrays[self._key(access)] or {}
        return access.link, links.first, tuple([known.get(node, ANY_CELL) for node in range(len(links))])

    def _by_link(self, form: Sum, access: Access) -> Sum:
        selected = self.value(ELEMENT, *self._lookup(access))
        return form.expanded(access.element.results[0], Sum((1,), (selected,)))

    def _restate_choice(self, choice: Statement, access: Access) -> None:
        self.line = choice.line
        if self._is_whole(choice, access):
            self.replace(choice, choice.rewritten(ELEMENT, self._lookup(access)))
            return
        forms = [self._affine.of(branch) for branch in choice.args.cells]
        place = next(place for place, form in enumerate(forms) if access.element.results[0] in form.variables)
        branches = list(choice.args.cells)
        branches[place] = self.term(self._by_link(forms[place], access))
        self.replace(choice, choice.rewritten(ELEMENT, choice.args._replace(cells=tuple(branches))))

    def _restate_clause(self, clause: Statement, access: Access, excuse: Literal, comparison: Statement) -> None:
        self.line = clause.line
        self.remove([clause])
        holds = self.value(comparison.op, self._by_link(self._affine.expand(comparison.args.form), access))
        self.require(CLAUSE, _either((holds, True), excuse))
        (consequence,) = [literal for literal in literals_of(clause) if literal != excuse]
        for test in self._meanings.conjuncts(consequence):
            if test[0] is not comparison.outputs[0]:
                self._require_test(access.link, test, excuse)

    def _require_test(self, link: Var, test: Literal, excuse: Literal) -> None:
        """As a domain where that can be, so that the test is not read any more."""
        passes, is_excused = (self._where(link, var, int(sign)) for var, sign in (test, excuse))
        if passes is None or is_excused is None:
            self.require(CLAUSE, _either(test, excuse))
        else:
            first = self._tabulator.places[link].links.first
            self.require(IN, link, Domain.of((first + np.flatnonzero(passes | is_excused)).tolist()))


def _either(*literals: Literal) -> Literals:
    return Literals(*(tuple([var for var, sign in literals if sign == wanted]) for wanted in (True, False)))
