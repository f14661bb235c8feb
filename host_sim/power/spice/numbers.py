"""SPICE's numbers, such as 82.5nA, and its arithmetic, such as {0.65 - 1.6m * (temp - 25)}."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping

_POWERS = {"t": 12, "g": 9, "meg": 6, "k": 3, "m": -3, "u": -6, "μ": -6, "n": -9, "p": -12}
_POWERS |= {"f": -15, "": 0}
_MIL = 25.4e-6
_LONGEST = 200
# Letters after the suffix are a unit, which SPICE ignores. LTspice also reads 4k7 as 4.7k.
_NUMBER = re.compile(
    r"([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d{1,3}))?(meg|mil(?!li)|[tgkmuμnpf]|)(\d*)[a-zω]*"
)
_TERM = re.compile(r"((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-zμ]*\d*)|[a-z_]\w*")
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {"abs": abs, "min": min, "max": max, "pow": math.pow}
_FUNCTIONS |= {"sqrt": math.sqrt, "exp": math.exp, "ln": math.log, "log": math.log}


def read_number(text: str) -> float | None:
    """`text` is in lower case."""
    match = _NUMBER.fullmatch(text) if len(text) <= 64 else None
    if match is None:
        return None
    digits, exponent, suffix, decimals = match.groups()
    if decimals and ("." in digits or exponent):
        return None
    power = int(exponent or 0) + _POWERS.get(suffix, 0)
    value = float(f"{digits}{'.' * bool(decimals)}{decimals}e{power}")
    return value * (_MIL if suffix == "mil" else 1) if math.isfinite(value) else None


def evaluate(text: str, names: Mapping[str, float]) -> float | None:
    """A number, or arithmetic on numbers and `names`; None if it is neither."""
    if (number := read_number(text.strip("{}' "))) is not None or len(text) > _LONGEST:
        return number
    if text[:1] not in "{'" and not re.match("[a-z_(]", text):
        return None  # "1.2-10" is a mistyped exponent, and no subtraction

    def in_python(term: re.Match[str]) -> str:
        return repr(read_number(term[0])) if term[1] else f"_{term[0]}"

    plain = text.strip("' ").replace("{", "(").replace("}", ")").replace("^", "**")
    try:
        value = _value(ast.parse(_TERM.sub(in_python, plain), mode="eval").body, names)
    except (ArithmeticError, LookupError, SyntaxError, TypeError, ValueError):
        return None
    return value if math.isfinite(value) else None


def _value(node: ast.expr, names: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=float(number)):
            return number
        case ast.Name(id=name):
            return names[name[1:]]
        case ast.UnaryOp(op=sign, operand=operand):
            return _OPERATORS[type(sign)](_value(operand, names))
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_value(left, names), _value(right, names))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            return _FUNCTIONS[name[1:]](*(_value(each, names) for each in arguments))
    raise ValueError(node)
