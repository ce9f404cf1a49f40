"""The one parser of formulas, for claims and for numbers in files. It runs no code.

Python's `ast` reads the text into a tree, and only arithmetic nodes of that tree become sympy.
"""

import ast
import re
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction

import sympy
from sympy import Expr

from armfp._errors import InputError, quoted, suggest

MOST_CHARACTERS = 2000
MOST_NESTING = 30
MOST_DIGITS = 700
_DIGITS_OF_A_SYMBOL = 10  # So that a symbol's degree is limited too.
_HIGHEST_ROOT = 12

_UNARY: dict[str, Callable[[Expr], Expr]] = {
    "abs": sympy.Abs,
    "sign": sympy.sign,
    "sqrt": sympy.sqrt,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tan": sympy.tan,
    "cot": sympy.cot,
}
_VARIADIC: dict[str, Callable[..., Expr]] = {"max": sympy.Max, "min": sympy.Min}
_TYPOGRAPHY = str.maketrans(
    {"^": "**", "−": "-", "×": "*", "·": "*", "²": "**2", "³": "**3", "α": "alpha", "π": "pi"}
    | {chr(ord("₀") + digit): str(digit) for digit in range(10)}
)
_DECIMAL = re.compile(r"(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")


def parse_expression(text: str, symbols: Mapping[str, sympy.Symbol] | None = None) -> Expr:
    """The formula in `text`, with decimals read exactly. Only `symbols` and pi may be named."""
    try:
        source = _normalise(text)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(source, mode="eval").body
        return _Builder(source, {"pi": sympy.pi, **(symbols or {})}).build(tree)[0]
    except _Refusal as refusal:
        reason = str(refusal)
    except RecursionError:
        reason = "it is nested too deeply. Write it more simply."
    except (SyntaxError, ValueError, MemoryError):
        reason = "it is not a formula. Match the brackets, and write each product with *."
    raise InputError(f"cannot read {quoted(text)}: {reason}")


class _Refusal(Exception):
    """Why a formula is not accepted, and the remedy."""


def _normalise(text: str) -> str:
    if len(text) > MOST_CHARACTERS:
        raise _Refusal(f"it is over {MOST_CHARACTERS} characters long. Shorten it.")
    source = " ".join(text.translate(_TYPOGRAPHY).split())
    source = re.sub(r"√ ?([\w.]+)", r"sqrt(\1)", source).replace("√", "sqrt")
    while (unbarred := re.sub(r"\|([^|]+)\|", r"abs(\1)", source)) != source:
        source = unbarred
    if stray := re.search(r"[^A-Za-z0-9_.,+\-*/() ]", source):
        raise _Refusal(f"{quoted(stray[0])} has no meaning here. Use + - * / ^ and round brackets.")
    depth = 0
    for char in source:
        depth += (char == "(") - (char == ")")
        if depth > MOST_NESTING:
            raise _Refusal(f"its brackets nest more than {MOST_NESTING} deep. Flatten it.")
    return source


class _Builder:
    """Turns a tree into sympy, estimating each part's digits before it is computed."""

    def __init__(self, source: str, names: Mapping[str, Expr]) -> None:
        self._source = source
        self._names = names

    def build(self, node: ast.expr) -> tuple[Expr, float]:
        value, digits = self._unchecked(node)
        _limit(digits)
        if value.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
            raise _Refusal("it divides by zero. Check its denominators.")
        if value.is_number and value.is_extended_real is False:
            raise _Refusal("it is not a real number. Check what stands under its roots.")
        return value, digits

    def _unchecked(self, node: ast.expr) -> tuple[Expr, float]:
        match node:
            case ast.Constant():
                return self._number(self._source[node.col_offset : node.end_col_offset])
            case ast.Name(id=name):
                return self._name(name), _DIGITS_OF_A_SYMBOL
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                value, digits = self.build(node.operand)
                return (-value if isinstance(node.op, ast.USub) else value), digits
            case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div() | ast.Pow()):
                return self._arithmetic(node)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(name, node.args)
        raise _Refusal("it is not a formula. Use numbers, names, + - * / ^ and functions.")

    def _number(self, literal: str) -> tuple[Expr, float]:
        if not _DECIMAL.fullmatch(literal):
            raise _Refusal(f"{quoted(literal)} is not a decimal number. Write it like 2.5.")
        number = Fraction(literal)
        return sympy.Rational(number), len(str(max(number.numerator, number.denominator)))

    def _name(self, name: str) -> Expr:
        for spelling in (name, name.lower().replace("_", "")):
            if spelling in self._names:
                return self._names[spelling]
        raise _Refusal(
            f"the name {quoted(name)} is unknown. Use only {', '.join(list(self._names)[:20])}."
        )

    def _arithmetic(self, node: ast.BinOp) -> tuple[Expr, float]:
        (left, left_digits), (right, right_digits) = self.build(node.left), self.build(node.right)
        match node.op:
            case ast.Add():
                return left + right, max(left_digits, right_digits)
            case ast.Sub():
                return left - right, max(left_digits, right_digits)
            case ast.Mult():
                return left * right, left_digits + right_digits
            case ast.Div():
                return left / right, left_digits + right_digits
        if not right.is_Rational or right.q > _HIGHEST_ROOT:
            raise _Refusal("an exponent must be a whole number or a simple fraction such as 1/2.")
        digits = left_digits * min(abs(right.p), MOST_DIGITS + 1)
        _limit(digits)
        return left**right, digits

    def _call(self, name: str, nodes: list[ast.expr]) -> tuple[Expr, float]:
        key = name.lower()
        if key not in _UNARY and key not in _VARIADIC:
            if key in self._names:
                raise _Refusal(f"{name} is not a function. Write a product as {name}*(...).")
            remedy = suggest(name, [*_UNARY, *_VARIADIC], "functions")
            raise _Refusal(f"the function {quoted(name)} is unknown. {remedy}")
        if not nodes or (key in _UNARY and len(nodes) > 1):
            wanted = "one argument" if key in _UNARY else "at least one argument"
            raise _Refusal(f"{name} takes {wanted}. Check its commas.")
        values, digits = zip(*map(self.build, nodes), strict=True)
        return (_UNARY.get(key) or _VARIADIC[key])(*values), max(digits)


def _limit(digits: float) -> None:
    if digits > MOST_DIGITS:
        raise _Refusal("a power or a number in it is too large. Use smaller ones.")
