"""The spelling of Python, C and MATLAB. SymPy's printers write the arithmetic."""

# mypy: allow-subclassing-any
import keyword
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import sympy
from sympy.printing.c import C99CodePrinter
from sympy.printing.octave import OctaveCodePrinter
from sympy.printing.pycode import PythonCodePrinter

from derive.export.c_helpers import C_HELPERS


class _Verbatim:
    """Symbols and calls arrive with their final names."""

    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        return str(symbol.name)

    def _print_AppliedUndef(self, call: sympy.Expr) -> str:
        return f"{call.name}({', '.join(map(self._print, call.args))})"  # type: ignore[attr-defined]

    def _print_Float(self, number: sympy.Float) -> str:
        return repr(float(number))


class _Python(_Verbatim, PythonCodePrinter):
    pass


class _C(_Verbatim, C99CodePrinter):
    def _print_Integer(self, number: sympy.Integer) -> str:
        return f"{number.p}.0"


class _Matlab(_Verbatim, OctaveCodePrinter):
    pass


@dataclass(frozen=True)
class Language:
    """`words` spells constants, operators and functions; a key that begins with `complex ` is for complex arguments.

    The statements are templates. `guard` makes the result NaN under a condition: at the start, or at the end if
    `guards_last`; `divert` makes it that of a call. `helpers` holds the source of the functions that the language
    lacks, each after those that it uses.
    """

    printer: type
    reserved: re.Pattern[str]
    words: Mapping[str, str]
    declare: str
    update: str
    count: str
    each_root: str
    end: str
    continuation: str
    guard: str
    divert: str
    comment: str
    helpers: Mapping[str, str]
    guards_last: bool = False

    def is_reserved(self, name: str) -> bool:
        """Whether the language, or the code that we write in it, needs this name."""
        return bool(self.reserved.fullmatch(name)) or name in self.words.values() or name in self.helpers

    def helpers_for(self, lines: Iterable[str]) -> list[str]:
        """The source of each helper that these statements use, directly or through another."""
        code = "\n".join(line for line in lines if not line.lstrip().startswith(self.comment))
        words, found = set(re.findall(r"\w+", code)), []
        for name, source in reversed(list(self.helpers.items())):
            if name in words:
                words.update(re.findall(r"\w+", source))
                found.append(source.strip())
        return found[::-1]


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile("|".join(words.split()))


_ANALYTIC = ("exp", "log", "sqrt", "sin", "cos", "sinh", "cosh", "atan")
_REAL = (*_ANALYTIC, "expm1", "erf", "erfc", "floor", "gamma")
_OWN = {"binomial": "binomial_coefficient", "slope": "slope_at_root"}

_PYTHON_BINOMIAL = """
def binomial_coefficient(n, k):
    if k != int(k):
        return math.gamma(n + 1) / (math.gamma(k + 1) * math.gamma(n - k + 1))
    return math.prod((n - i) / (i + 1) for i in range(int(k))) if k >= 0 else 0
"""
_PYTHON_ROOTS = '''
def polynomial_roots(coefficients):
    """Durand-Kerner iteration. The highest power comes first, and the roots must be distinct."""
    degree = len(coefficients) - 1
    radius = max(abs(coefficients[k] / coefficients[0]) ** (1 / k) for k in range(1, degree + 1))
    roots = [cmath.rect(radius, 0.4 + 2 * math.pi * k / degree) for k in range(degree)]
    for _ in range(2000):
        settled = True
        for k, root in enumerate(roots):
            value = 0
            for coefficient in coefficients:
                value = value * root + coefficient
            step = value / (coefficients[0] * math.prod(root - roots[i] for i in range(degree) if i != k))
            roots[k] = root - step
            settled = settled and abs(step) <= 1e-13 * abs(root)
        if settled:
            break
    return roots
'''
_PYTHON_SLOPE = '''
def slope_at_root(roots, degree, k):
    """Of the monic polynomial. Taken from the roots, so that the errors of close roots cancel in a sum."""
    return math.prod(roots[k] - roots[i] for i in range(degree) if i != k)
'''
_PYTHON_EXPM1 = """
def complex_expm1(z):
    real = math.expm1(z.real) * math.cos(z.imag) - 2 * math.sin(z.imag / 2) ** 2
    return complex(real, math.exp(z.real) * math.sin(z.imag))
"""
PYTHON = Language(
    _Python,
    _any_of(" ".join(keyword.kwlist) + " math cmath range int float complex enumerate len"),
    {name: f"math.{name}" for name in _REAL}
    | {f"complex {name}": f"cmath.{name}" for name in _ANALYTIC}
    | {"complex expm1": "complex_expm1", "complex abs": "abs"}
    | {"abs": "abs", "min": "min", "max": "max", "mod": "math.fmod", "real": "({}).real", **_OWN}
    | {"inf": "math.inf", "pi": "math.pi", "i": "1j", "and": "and", "or": "or", "not": "not ", "!=": "!="},
    declare="{name} = {value}",
    update="{name} {operator}= {value}",
    count="for {name} in range(int({low}), int({high}) + 1):",
    each_root="{list} = polynomial_roots([{coefficients}])\nfor {index}, {name} in enumerate({list}):",
    end="",
    continuation="",
    guard="if {value}:\n    return math.nan",
    divert="if {value}:\n    return {call}",
    comment="#",
    helpers={
        "binomial_coefficient": _PYTHON_BINOMIAL,
        "polynomial_roots": _PYTHON_ROOTS,
        "slope_at_root": _PYTHON_SLOPE,
        "complex_expm1": _PYTHON_EXPM1,
    },
)

_C_RESERVED = """
    auto break case char const continue default do double else enum extern float for goto if inline int long register
    restrict return short signed sizeof static struct switch typedef union unsigned void volatile while alignas alignof
    asm bool constexpr false nullptr static_assert thread_local true typeof typeof_unqual linux unix i386 pow complex
    imaginary creal cbrt NAN MAXFLOAT SNAN[FL]? HUGE(_VAL[FL]?)? math_errhandling MATH_ERR(NO|EXCEPT) float_t double_t
    FP_[A-Z]{3}[A-Z0-9_]*[A-Z0-9] M_(E|PI|PI_[24]|[12]_PI|2_SQRTPI|LN2|LN10|LOG2E|LOG10E|SQRT2|SQRT1_2)
    I DOMAIN SING OVERFLOW UNDERFLOW [TP]LOSS EDOM ERANGE errno NULL
"""
C = Language(
    _C,
    _any_of(_C_RESERVED),
    {name: name for name in _REAL}
    | {f"complex {name}": f"complex_{name}" for name in (*_ANALYTIC, "expm1", "abs", "of", "add", "mul", "pow")}
    | {"gamma": "tgamma", "abs": "fabs", "min": "fmin", "max": "fmax", "mod": "fmod", "real": "{}.re", **_OWN}
    | {
        "inf": "INFINITY",
        "pi": "3.141592653589793",
        "i": "complex_of(0.0, 1.0)",
        "and": "&&",
        "or": "||",
        "not": "!",
        "!=": "!=",
    },
    declare="{type} {name} = {value};",
    update="{name} {operator}= {value};",
    count="for (double {name} = {low}; {name} <= {high}; {name}++) {{",
    each_root="complex_number {list}[{degree}];\n"
    "polynomial_roots({degree}, (complex_number[]){{{coefficients}}}, {list});\n"
    "for (int {index} = 0; {index} < {degree}; {index}++) {{\n"
    "    complex_number {name} = {list}[{index}];",
    end="}",
    continuation="",
    guard="if ({value})\n    return NAN;",
    divert="if ({value}) {{\n    return {call};\n}}",
    comment="//",
    helpers=C_HELPERS,
)

_MATLAB_BINOMIAL = """
function result = binomial_coefficient(n, k)
    if k ~= floor(k)
        result = gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1));
    else
        result = (k >= 0) * prod((n - (0:k - 1)) ./ (1:k));
    end
end
"""
_MATLAB_ROOTS = """
function found = polynomial_roots(coefficients)
% A row of distinct roots. Newton steps restore the digits of those far smaller than the rest.
    found = roots(coefficients).';
    for sweep = 1:8
        found = found - polyval(coefficients, found) ./ polyval(polyder(coefficients), found);
    end
end
"""
_MATLAB_SLOPE = """
function result = slope_at_root(found, degree, k)
% Of the monic polynomial. Taken from the roots, so that the errors of close roots cancel in a sum.
    result = prod(found(k) - found([1:k - 1, k + 1:degree]));
end
"""
_MATLAB_RESERVED = """
    break case catch classdef continue do else elseif end for function global if otherwise parfor persistent return spmd
    switch try until while unwind_protect unwind_protect_cleanup end_try_catch end_unwind_protect arguments varargin
    end(arguments|classdef|enumeration|events|for|function|if|methods|parfor|properties|spmd|switch|while) varargout
    nargin nargout real roots polyval polyder prod NaN true size
"""
MATLAB = Language(
    _Matlab,
    _any_of(_MATLAB_RESERVED),
    {name: name for name in (*_REAL, "abs", "min", "max", "mod")}
    | {f"complex {name}": name for name in (*_ANALYTIC, "expm1", "abs")}
    | {"real": "real({})", "inf": "Inf", "pi": "pi", "i": "1i", "and": "&", "or": "|", "not": "~", "!=": "~=", **_OWN},
    declare="{name} = {value};",
    update="{name} = {name} {elementwise} ({value});",
    count="for {name} = ({low}):({high})",
    each_root="{list} = polynomial_roots([{coefficients}]);\nfor {index} = 1:{degree}\n    {name} = {list}({index});",
    end="end",
    continuation=" ...",
    guard="{name}(({value}) & true(size({name}))) = NaN;",
    divert="if any(reshape({value}, 1, []))\n    {name} = {call};\nend",
    comment="%",
    helpers={
        "binomial_coefficient": _MATLAB_BINOMIAL,
        "polynomial_roots": _MATLAB_ROOTS,
        "slope_at_root": _MATLAB_SLOPE,
    },
    guards_last=True,
)

LANGUAGES = {"python": PYTHON, "c": C, "matlab": MATLAB}
