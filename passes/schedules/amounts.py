"""Gives forms and conditions a variable each, so that they can be arguments."""

from typing import Any

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.linear import EQ, LINEAR, NE
from fzncc.ir.ops.logic import AND
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Type, Var
from fzncc.passes.schedules.timeline import Condition, Presence


class Amounts:
    """A definition that the module has already is used again."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self.known: dict[tuple[Operation, Any], Var] = {
            (statement.op, statement.args.literals if statement.op is AND else statement.args.form): statement.results[
                0
            ]
            for statement in module.with_op(LINEAR, EQ, NE, AND)
            if statement.is_definition
        }

    def of(self, amount: Sum | Presence | Term) -> Term:
        if isinstance(amount, Var | int):
            return amount
        return self.of_form(amount) if isinstance(amount, Sum) else self.of_presence(amount)

    def of_form(self, form: Sum) -> Term:
        if not form.variables:
            return form.constant
        if (form.coefficients, form.constant) == ((1,), 0):
            return form.variables[0]
        return self.define("time", LINEAR, form, Domain.between(*form.bounds()))

    def of_presence(self, presence: Presence) -> Term:
        truths = tuple([self.of_condition(condition) for condition in presence])
        if len(truths) > 1:
            return self.define("present", AND, Literals(truths), BOOLEANS)
        return truths[0] if truths else 1

    def of_condition(self, condition: Condition) -> Term:
        var, value, equal = condition
        if var.type is Type.BOOL and (value, equal) in ((1, True), (0, False)):
            return var
        return self.define("present", EQ if equal else NE, Sum((1,), (var,), -value), BOOLEANS)

    def define(self, stem: str, op: Operation, arg: Any, domain: Domain) -> Var:
        if (op, arg) not in self.known:
            var = self.known[op, arg] = self.module.fresh(stem, op.result_type, domain)
            self.module.statements.append(Statement(op, (arg,), (var,), Role.DEF))
        return self.known[op, arg]
