"""The probability of a condition as a formula that keeps its structure."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import prod
from typing import Any, NamedTuple

import sympy
from flint import fmpz_mpoly_ctx, fmpz_poly

from derive import limits
from derive.algebra.boolean import probability
from derive.algebra.boolean.modules import Module, Part
from derive.algebra.rational import check_terms
from derive.algebra.symbolic.calculus import with_needed
from derive.algebra.symbolic.formula import Formula
from derive.expressions.atoms import t

ZERO, ONE = sympy.S.Zero, sympy.S.One
_PREFIX = "x_"
_MOST_NAMES_RENUMBERED = 200
# Sizes are in marks: symbols, numbers and operators.
_LONGEST_UNNAMED = 70
_LONGEST_REPEATED = 9
_MOST_TERMS_WRITTEN_OUT = 6
_TERMS_PER_NODE = 25
_MOST_POLYNOMIAL_KINDS = 6
_MOST_POLYNOMIAL_WORK = 30_000_000


class Chance(NamedTuple):
    """The probabilities of true and of false, and a derivative of the first, such as a frequency."""

    true: sympy.Expr
    false: sympy.Expr
    flow: sympy.Expr = ZERO


class Writer:
    """Builds one formula, and names those of its parts that are long or used often."""

    def __init__(
        self, fresh: Callable[[str], sympy.Symbol], prefer_true: bool = False, for_lines: bool = False
    ) -> None:
        self.prefer_true = prefer_true
        self.for_lines = for_lines  # then the frequency of a few parallel parts is written by the product rule
        self.fresh = fresh
        self.names: dict[sympy.Expr, sympy.Symbol] = {}
        self._kept: set[sympy.Symbol] = set()
        self._sizes: dict[sympy.Basic, int] = {}

    def size(self, expression: sympy.Basic) -> int:
        """The number of marks: symbols, numbers and operators."""
        if not expression.args:
            return 1
        if expression not in self._sizes:
            self._sizes[expression] = 1 + sum(map(self.size, expression.args))
        return self._sizes[expression]

    def named(self, expression: sympy.Expr, longest: int = _LONGEST_UNNAMED) -> sympy.Expr:
        """The expression, or a name for it if it has more than `longest` marks."""
        if self.size(expression) <= longest:
            return expression
        if expression not in self.names:
            self.names[expression] = self.fresh(f"{_PREFIX}{len(self.names) + 1}")
        return self.names[expression]

    def adopted(self, formula: Formula) -> sympy.Expr:
        """Another formula as a part of this one. A name with a meaning, such as beta_1, is kept while it is free."""
        renamed: dict[sympy.Symbol, sympy.Expr] = {}
        for name, body in formula.where:
            body = body.xreplace(renamed)
            if body not in self.names and not name.name.startswith(_PREFIX) and name not in self._kept:
                self.names[body] = name
                self._kept.add(name)
            renamed[name] = self.named(body, 1)
        return formula.expression.xreplace(renamed)

    def formula(self, expression: sympy.Expr) -> Formula:
        """With the names that it uses, numbered in order."""
        used = with_needed(expression, [(name, body) for body, name in self.names.items()]).where if self.names else ()
        numbered = (name for name, _ in used if name not in self._kept and len(used) <= _MOST_NAMES_RENUMBERED)
        new = {old: name for i, old in enumerate(numbered, 1) if (name := self.fresh(f"{_PREFIX}{i}")) != old}
        return Formula(expression.xreplace(new), [(new.get(name, name), body.xreplace(new)) for name, body in used])

    def chance(self, root: Module, leaves: Mapping[str, Chance]) -> Chance:
        """As a polynomial in the distinct probabilities if that is shorter, and otherwise module by module."""
        kinds = Counter(leaves[name] for name in root.variables)
        nodes = sum(module.diagram.size for module in root.modules if module.needed is None)
        terms = prod(count + 1 for count in kinds.values())
        if nodes and len(kinds) == 1:
            return self._polynomial(root, leaves, list(kinds))
        if nodes and len(kinds) <= _MOST_POLYNOMIAL_KINDS and terms * root.size <= _MOST_POLYNOMIAL_WORK:
            if terms < nodes:
                return self._polynomial(root, leaves, list(kinds))
            if terms <= 10 * root.size:
                forms = (self._structured(root, leaves, kinds), self._polynomial(root, leaves, list(kinds)))
                return min(forms, key=lambda form: self._whole_size(form.true))
        check_terms(nodes * _TERMS_PER_NODE)
        return self._structured(root, leaves, kinds)

    def _whole_size(self, expression: sympy.Expr) -> int:
        formula = self.formula(expression)
        return self.size(formula.expression) + sum(2 + self.size(body) for _, body in formula.where)

    def _structured(self, root: Module, leaves: Mapping[str, Chance], uses: Mapping[Chance, int]) -> Chance:
        repeated = {kind: self._shortened(kind, 2 * _LONGEST_REPEATED) for kind, count in uses.items() if count > 1}
        done: dict[Part, Chance] = {name: repeated.get(leaves[name], leaves[name]) for name in root.variables}
        for module in root.modules:
            made = self._module(module, [done[part] for part in module.inputs])
            done[module] = made if module is root else self._shortened(made)
        return done[root]

    def _shortened(self, chance: Chance, longest: int = _LONGEST_UNNAMED) -> Chance:
        flow = self.named(chance.flow, longest)
        if min(self.size(chance.true), self.size(chance.false)) <= longest:
            return chance._replace(flow=flow)
        if self._true_is_basic(chance):
            return Chance(name := self.named(chance.true, longest), 1 - name, flow)
        return Chance(1 - (name := self.named(chance.false, longest)), name, flow)

    def _true_is_basic(self, chance: Chance) -> bool:
        """Of p and 1 - p, p is the basic one. Otherwise it is the kind that the formula is about."""
        true, false, _ = chance
        if true.is_Add != false.is_Add or 1 - true == false:
            return bool(false.is_Add and (not true.is_Add or self.size(true) < self.size(false)))
        return self.prefer_true

    def _module(self, module: Module, inputs: Sequence[Chance]) -> Chance:
        if module.needed is not None and len(set(inputs)) == 1:
            return self.at_least(module.needed, len(inputs), inputs[0])
        if module.needed == len(inputs):
            true, flow = _product([(part.true, part.flow) for part in inputs], self.for_lines and not self.prefer_true)
            return Chance(true, 1 - true, flow)
        if module.needed == 1:
            false, flow = _product([(part.false, part.flow) for part in inputs], self.for_lines and self.prefer_true)
            return Chance(1 - false, false, flow)
        check_terms(module.diagram.size * _TERMS_PER_NODE)
        return self._by_cases(module, inputs)

    def at_least(self, needed: int, count: int, each: Chance) -> Chance:
        """`needed` or more of `count` like, independent events."""
        if count == 1:
            return each
        if 1 < needed < count:
            each = self._shortened(each, 2 * _LONGEST_REPEATED)
        p, q, flow = each
        if flow != 0:
            ways = sympy.binomial(count, needed, evaluate=count <= 60)
            flow = sympy.Mul(needed, ways, p ** (needed - 1), q ** (count - needed), flow)
        if count <= _MOST_TERMS_WRITTEN_OUT and 1 < needed < count and (p.is_Add or q.is_Add):
            # With q = 1 - p, authors multiply out, as in 3p^2 - 2p^3.
            base, least = (q, count - needed + 1) if p.is_Add else (p, needed)
            signed = ((-1) ** (j - least) * sympy.binomial(j - 1, least - 1) for j in range(least, count + 1))
            total = sympy.Add(*(c * sympy.binomial(count, j) * base**j for j, c in enumerate(signed, least)))
            return Chance(1 - total, total, flow) if p.is_Add else Chance(total, 1 - total, flow)
        fatal = count - needed + 1
        if min(needed, fatal) > _MOST_TERMS_WRITTEN_OUT or needed == fatal:
            return Chance(self._binomial_sum(count, needed, p, q), self._binomial_sum(count, fatal, q, p), flow)
        if needed > fatal:
            return Chance(true := self._binomial_sum(count, needed, p, q), 1 - true, flow)
        return Chance(1 - (false := self._binomial_sum(count, fatal, q, p)), false, flow)

    def _binomial_sum(self, count: int, least: int, p: sympy.Expr, q: sympy.Expr) -> sympy.Expr:
        if count - least < _MOST_TERMS_WRITTEN_OUT:
            return sympy.Add(*(binomial_term(count, j, p, q) for j in range(least, count + 1)))
        j = sympy.Symbol(self.fresh("j").name)
        powers = (sympy.Pow(p, j, evaluate=False), sympy.Pow(q, count - j, evaluate=False))
        term = sympy.Mul(sympy.binomial(count, j, evaluate=False), *powers, evaluate=False)
        return sympy.Sum(term, (j, least, count))

    def _by_cases(self, module: Module, inputs: Sequence[Chance]) -> Chance:
        """Shannon's expansion, node by node."""
        diagram = module.diagram
        nodes = list(diagram.nodes())
        uses = Counter(successor for _, high, low in nodes for successor in (high, low))
        tests = Counter(variable for variable, _, _ in nodes)
        flowing = any(part.flow != 0 for part in inputs)
        inputs = [self._shortened(x, 2 * _LONGEST_REPEATED) if tests[i] > 1 else x for i, x in enumerate(inputs)]
        done = [Chance(ZERO, ONE), Chance(ONE, ZERO)]
        for number, (variable, high, low) in enumerate(nodes, 2):
            (p, q, own), a, b = inputs[variable], done[high], done[low]
            true, false = _mixed(p, a.true, q, b.true), _mixed(p, a.false, q, b.false)
            if min(high, low) < 2:  # one of the two is a plain product
                true, false = (true, 1 - true) if 0 in (high, low) else (1 - false, false)
            flow = _mixed(p, a.flow, q, b.flow) if flowing else ZERO
            if own != 0:
                flow += own * min(a.true - b.true, b.false - a.false, key=self.size)
            longest = _LONGEST_REPEATED if uses[number] > 1 else _LONGEST_UNNAMED
            made = Chance(true, false, flow)
            done.append(made if number == diagram.root else self._shortened(made, longest))
        return done[diagram.root]

    def _polynomial(self, root: Module, leaves: Mapping[str, Chance], kinds: Sequence[Chance]) -> Chance:
        limits.check("terms", len(root.variables), "the degree of the polynomial", limits.USE_NUMERIC)
        direct = [self._true_is_basic(kind) for kind in kinds]
        context = fmpz_mpoly_ctx.get(("x", len(kinds)), "lex")
        unknowns = [fmpz_poly([0, 1])] if len(kinds) == 1 else context.gens()
        one = unknowns[0] ** 0
        of_kind = {kind: x if plain else 1 - x for kind, x, plain in zip(kinds, unknowns, direct, strict=True)}
        found: Any = probability.in_ring(root, lambda name: of_kind[leaves[name]], one, lambda p, a, b: b + p * (a - b))
        if len(kinds) == 1:
            found = context.from_dict({(power,): c for power, c in enumerate(found.coeffs()) if c})
        bases = [kind.true if plain else kind.false for kind, plain in zip(kinds, direct, strict=True)]
        bases = [base if isinstance(base, sympy.exp) or len(found) < 3 else self.named(base, 2) for base in bases]

        def written(polynomial: Any) -> sympy.Expr:
            monomials = (zip(bases, map(int, powers), strict=True) for powers in polynomial.monoms())
            terms = zip(polynomial.coeffs(), monomials, strict=True)
            return sympy.Add(*(int(c) * merged_product(itertools.starmap(pow, factors)) for c, factors in terms))

        slopes = (found.derivative(i) if plain else -found.derivative(i) for i, plain in enumerate(direct))
        flows = (kind.flow * written(slope) for kind, slope in zip(kinds, slopes, strict=True) if kind.flow != 0)
        return Chance(written(found), written(1 - found), sympy.Add(*flows))


def binomial_term(count: int, chosen: int, p: sympy.Expr, q: sympy.Expr) -> sympy.Expr:
    """The probability that exactly `chosen` of `count` events occur, each with probability p = 1 - q."""
    return sympy.Mul(sympy.binomial(count, chosen), p**chosen, q ** (count - chosen))


def _mixed(p: sympy.Expr, high: sympy.Expr, q: sympy.Expr, low: sympy.Expr) -> sympy.Expr:
    return high if high == low else merged_product((p, high)) + merged_product((q, low))


def merged_product(factors: Iterable[sympy.Expr]) -> sympy.Expr:
    """A product with its exponentials as one, as in exp(-(a + b)*t)."""
    flat = [part for factor in factors for part in sympy.Mul.make_args(factor)]
    exponents = [factor.args[0] for factor in flat if isinstance(factor, sympy.exp)]
    if len(exponents) < 2:
        return sympy.Mul(*flat)
    rates = [-exponent / t for exponent in exponents]
    exponent = sympy.Add(*exponents) if any(rate.has(t) for rate in rates) else -t * sympy.Add(*rates)
    return sympy.Mul(sympy.exp(exponent), *(factor for factor in flat if not isinstance(factor, sympy.exp)))


def _product(factors: Sequence[tuple[sympy.Expr, sympy.Expr]], by_rule: bool) -> tuple[sympy.Expr, sympy.Expr]:
    """The product of the first items, and its derivative, given theirs."""
    whole = merged_product(factor for factor, _ in factors)
    moving = [i for i, (_, flow) in enumerate(factors) if flow != 0]
    if len(moving) > (3 if by_rule else 1) and whole != 0:
        return whole, whole * sympy.Add(*(factors[i][1] / factors[i][0] for i in moving))
    rest = ((flow if j == i else factor for j, (factor, flow) in enumerate(factors)) for i in moving)
    return whole, sympy.Add(*[merged_product(others) for others in rest])
