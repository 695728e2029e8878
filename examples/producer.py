#!/usr/bin/env python3
"""Infers types for a tiny ML, and writes a certificate by `spec/` alone.

    e ::= NUMBER | NAME | (fun NAME e) | (let NAME e e) | (pair e e) | (e e)

    producer.py '(let id (fun x x) (pair (id 1) (id id)))' | typecert-verify -

With --fault it generalises variables of the context too, and the kernel says where.
"""

import argparse
import re
import sys
from dataclasses import dataclass, field


@dataclass(eq=False)
class Type:
    head: str = ""  # empty for an unknown
    args: list["Type"] = field(default_factory=list)
    link: "Type | None" = None
    scope: "tuple[Step, int] | None" = None  # the Fresh that has it, and its position there

    def find(self) -> "Type":
        return self.link.find() if self.link else self

    def unknowns(self) -> list["Type"]:
        own = self.find()
        inside = [unknown for arg in own.args for unknown in arg.unknowns()]
        return list(dict.fromkeys(inside)) if own.head else [own]

    def replace(self, images: dict["Type", "Type"]) -> "Type":
        own = self.find()
        return Type(own.head, [a.replace(images) for a in own.args]) if own.head else images.get(own, own)


@dataclass(eq=False)
class Step:
    """Its types may still have unknowns, so it is written when inference is over."""

    rule: str
    context: "Step | None"
    term: int | None = None
    premises: list["Step"] = field(default_factory=list)
    types: list[Type] = field(default_factory=list)
    count: int = 0  # how many type variables a Fresh adds


Tree = str | list["Tree"]
Environment = dict[str, tuple[list[Type], Type]]
entries: list[str] = []
counts = {"type": 3}  # three types are built in
written: dict[Step, int] = {}


def parse(tokens: list[str]) -> Tree:
    if (token := tokens.pop(0)) != "(":
        return token
    parts = []
    while tokens[0] != ")":
        parts.append(parse(tokens))
    del tokens[0]
    return parts


def entry(table: str, fields: str, parts: list[int] | None = None) -> int:
    index = counts.get(table, 0)
    counts[table] = index + 1
    entries.append(f" ({table} {index} {fields}{'' if parts is None else ' ' + listed(parts)})")
    return index


def listed(numbers: list[int]) -> str:
    return f"({' '.join(map(str, numbers))})"


def step(rule: str, context: Step | None, form: str, premises: list[Step], types: list[Type]) -> Step:
    term = entry("term", form, [premise.term for premise in premises if premise.term is not None])
    return Step(rule, context, term, premises, types)


def unify(left: Type, right: Type) -> None:
    left, right = sorted([left.find(), right.find()], key=lambda ty: ty.head)
    if left is right:
        return
    if not left.head and left not in right.unknowns():
        left.link = right
    elif left.head == right.head:
        for one, other in zip(left.args, right.args):
            unify(one, other)
    else:
        sys.exit("the program is ill typed")


def define(name: str, value: Tree, env: Environment, context: Step | None) -> tuple[Step, Environment]:
    fresh = Step("Fresh", context)
    typing, ty = infer(value, env, fresh)
    in_context = {unknown for _, bound in env.values() for unknown in bound.unknowns()}
    general = [unknown for unknown in ty.unknowns() if OPTIONS.fault or unknown not in in_context]
    copies = {unknown: Type() if unknown in in_context else unknown for unknown in general}
    for position, variable in enumerate(copies.values()):
        variable.scope = (fresh, position)
    fresh.count, ty = len(general), ty.replace(copies)
    pattern = step("PatVariable", fresh, f'variable "{name}"', [], [ty])
    defined = step("Define", context, "define false ()", [pattern, typing], [])
    return defined, env | {name: (list(copies.values()), ty)}


def infer(tree: Tree, env: Environment, context: Step | None) -> tuple[Step, Type]:
    match tree:
        case str(number) if number.isdigit():
            return step("Literal", context, f"literal int {number}", [], []), Type("con 0")
        case str(name) if name in env:
            images = {variable: Type() for variable in env[name][0]}
            used = step("Variable", context, f'variable "{name}"', [], list(images.values()))
            return used, env[name][1].replace(images)
        case ["fun", str(name), body]:
            pattern = step("PatVariable", context, f'variable "{name}"', [], [parameter := Type()])
            typing, ty = infer(body, env | {name: ([], parameter)}, Step("Bind", context, None, [pattern]))
            return step("Fun", context, "fun", [pattern, typing], []), Type("arrow plain", [parameter, ty])
        case ["let", str(name), value, body]:
            defined, inner = define(name, value, env, context)
            typing, ty = infer(body, inner, defined)
            return step("Let", context, "let", [defined, typing], []), ty
        case ["pair", first, second]:
            (one, left), (other, right) = infer(first, env, context), infer(second, env, context)
            return step("Tuple", context, "tuple", [one, other], []), Type("product", [left, right])
        case [function, argument]:
            (one, left), (other, right) = infer(function, env, context), infer(argument, env, context)
            unify(left, Type("arrow plain", [right, result := Type()]))
            return step("Apply", context, "apply", [one, other], []), result
    sys.exit(f"this is no expression, or is unbound: {tree}")


def depth(context: Step | None) -> int:
    return context.count + depth(context.context) if context else 0


def write_type(ty: Type) -> int:
    ty = ty.find()
    # Any type will do for an unknown that nothing generalised.
    head = f"var {depth(ty.scope[0].context) + ty.scope[1]}" if ty.scope else ty.head or "product"
    return entry("type", head, [write_type(arg) for arg in ty.args])


def write(own: Step) -> int:
    if own not in written:
        context = write(own.context) if own.context else "none"
        operands = [[write(premise) for premise in own.premises], [write_type(ty) for ty in own.types]]
        fields = f"{own.rule} {context} {'none' if own.term is None else own.term} {' '.join(map(listed, operands))}"
        written[own] = entry("step", fields, [own.count] if own.rule == "Fresh" else [])
    return written[own]


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("expression")
parser.add_argument("--fault", action="store_true", help="generalise variables of the context")
OPTIONS = parser.parse_args()
item, exported = define("it", parse(re.findall(r"[()]|[A-Za-z0-9_]+", OPTIONS.expression)), {}, None)
variables, result = exported["it"]
use = step("Variable", Step("Fresh", item, count=len(variables)), 'variable "it"', [], variables)
entry("item", str(item.term))
entry("export", f"value {use.term}")
entry("claim", f"program {write(item)}")
entry("claim", f"value {use.term} {write_type(result)} () {write(use)}")
print("(typecert 1 ml", *entries, ")", sep="\n")
