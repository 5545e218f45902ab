"""A validated spec."""

from collections.abc import Callable, Collection, Container, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy

from derive.algebra.balls.evaluation import Values, sign
from derive.algebra.rational import is_zero
from derive.errors import InputError, Location, UndefinedError, UnsupportedError, suggest
from derive.expressions import reader
from derive.expressions.atoms import Deferred, Measure, t
from derive.expressions.distributions import Distribution, as_law, forms_in, general_laws
from derive.expressions.names import canonical
from derive.expressions.notation import Notation, notation_for
from derive.expressions.ordering import is_reciprocal, name_key
from derive.expressions.reader import Scope
from derive.expressions.units import TIME, Dimension, dimension_of, dimension_text, of_time, read_unit
from derive.models.discrete import DiscreteChain
from derive.models.model import Model, models_named
from derive.spec.nodes import Node
from derive.spec.parameters import Parameter, converted, quantity
from derive.spec.uses import Use, check_units


@dataclass(frozen=True, eq=False)
class Spec:
    """`sections` holds `claims`, `comparisons`, `requirements`, `report` and `abstract`; other modules read them."""

    file: str
    scope: Scope
    parameters: Mapping[str, Parameter]
    defines: Mapping[str, sympy.Basic]
    models: Mapping[str, Model]
    uses: tuple[Use, ...] = ()
    places: Mapping[str, Location] = field(default_factory=dict)
    about: Mapping[str, str] = field(default_factory=dict)
    title: str = ""
    authors: tuple[str, ...] = ()
    language: str = "en"
    time_unit: str | None = None
    sections: Mapping[str, Node] = field(default_factory=dict)
    defines_as_written: Mapping[str, sympy.Basic] = field(default_factory=dict)
    define_places: Mapping[str, Location] = field(default_factory=dict)
    kept: frozenset[sympy.Symbol] = frozenset()  # the definitions that stand in the models as symbols
    read_again: Callable[[Collection[str]], "Spec"] | None = None
    warnings: tuple[str, ...] = ()

    @cached_property
    def values(self) -> Values:
        """Of the parameters that have one, in the spec's time unit."""
        return {p.symbol: p.value for p in self.parameters.values() if p.value is not None}

    @cached_property
    def laws(self) -> Mapping[str, Distribution]:
        """Those of the section `laws`."""
        return {name: law for name, law in self.scope.names.items() if isinstance(law, Distribution)}

    @cached_property
    def general_laws(self) -> frozenset[sympy.Symbol]:
        """The names of the laws that have no form, and may be given one as a parameter is given a value."""
        return frozenset(name for law in self.laws.values() for name in general_laws(law))

    @cached_property
    def sizes(self) -> frozenset[sympy.Symbol]:
        """The parameters that shape a model, and so enter formulas by value."""
        shaping = (use.expression.free_symbols for use in self.uses if use.role in ("size", "guard"))
        return frozenset(symbol for symbols in shaping for symbol in symbols if symbol.name in self.parameters)

    @cached_property
    def probabilities(self) -> frozenset[sympy.Symbol]:
        """The parameters that the models use as probabilities."""
        return frozenset(symbol for use in self.uses for symbol in use.probabilities())

    @cached_property
    def rate_symbols(self) -> frozenset[sympy.Symbol]:
        """The names that stand for rates, as far as their use shows: in N*lambda*c it is the last but for c."""
        rates = [use.expression for use in self.uses if use.role == "rate"]
        rates = [rate for rate in rates if not any(map(is_reciprocal, sympy.Mul.make_args(rate)))]
        factors = (
            [x for x in sympy.Mul.make_args(rate) if x.is_Symbol and x not in self.probabilities] for rate in rates
        )
        found = {max(symbols, key=lambda x: name_key(x.name)) for symbols in factors if symbols}
        return frozenset(
            found | {sympy.Symbol(name) for name, body in self.defines.items() if is_reciprocal(body) or body in found}
        )

    @cached_property
    def notation(self) -> Notation:
        """How the parameters and definitions are printed."""
        chosen = {name: p.glyph for name, p in self.parameters.items() if p.glyph}
        return replace(notation_for([*self.parameters, *self.defines], chosen), laws=self.laws)

    @cached_property
    def dimensions(self) -> Mapping[sympy.Symbol, Dimension]:
        """As declared, or else as the use of a parameter alone as a probability or a size shows."""
        pure: dict[sympy.Symbol, Dimension] = {symbol: {} for symbol in self.probabilities | self.sizes}
        return pure | {p.symbol: p.unit.dimension for p in self.parameters.values() if p.unit}

    @cached_property
    def _likely_dimensions(self) -> Mapping[sympy.Symbol, Dimension]:
        """For display. N, without a unit, is a pure number if every rate such as N*lambda is then a rate."""
        rates = {use.expression for use in self.uses if use.role == "rate"}
        guess: dict[sympy.Symbol, Dimension] = {symbol: {} for rate in rates for symbol in rate.free_symbols}
        guess.update(self.dimensions)
        doubtful: set[sympy.Symbol] = set()
        for rate in rates:
            with suppress(InputError):
                if dimension_of(rate, guess) == of_time(-1):
                    continue
            doubtful |= rate.free_symbols - self.dimensions.keys()
        return {symbol: dimension for symbol, dimension in guess.items() if symbol not in doubtful}

    @cached_property
    def ratios(self) -> Mapping[sympy.Symbol, list[tuple[sympy.Symbol, sympy.Expr]]]:
        """For rho = lambda/mu, the parameters it can replace: (lambda, rho*mu), (mu, lambda/rho)."""
        found = {}
        for name, body in self.defines.items():
            if body.is_Mul or body.is_Pow:
                ratio, powers = sympy.Symbol(name), body.as_coeff_Mul()[1].as_powers_dict()
                if all(base.is_Symbol and power.is_Integer for base, power in powers.items()):
                    simple = [x for x in powers if abs(powers[x]) == 1 and x != t and x not in self.sizes]
                    simple.sort(key=lambda x: (-powers[x], x.name))
                    found[ratio] = [(x, x * (ratio / body) ** powers[x]) for x in simple]
        return {ratio: options for ratio, options in found.items() if options}

    @cached_property
    def _kinds_used(self) -> frozenset[type]:
        return frozenset(type(atom) for use in self.uses for atom in use.expression.atoms(Measure, Deferred))

    def models_use(self, *kinds: type) -> bool:
        """Whether a rate or another expression of some model holds a `Measure`, or a `Deferred` operator."""
        return any(issubclass(used, kinds) for used in self._kinds_used)

    def varied_in(self, expression: sympy.Basic) -> set[sympy.Symbol]:
        """The time, and what an operator or an integral varies, in the expression or in a model. They stay symbols."""
        inner = (use.expression for use in self.uses) if self.models_use(Deferred) else ()
        parts, found = (expression, *inner), {t}
        for node in (node for part in parts for node in part.atoms(Deferred, sympy.Integral)):
            varied = node.varied if isinstance(node, Deferred) else node.variables
            found |= {self.moved_by(x) for x in varied if x.free_symbols}
        return found

    def moved_by(self, quantity: sympy.Expr) -> sympy.Symbol:
        """The parameter that moves as a parameter or a ratio is varied: the first above the line, as with --set."""
        quantity = self.defines[quantity.name] if quantity in self.ratios else quantity
        powers = quantity.as_coeff_Mul()[1].as_powers_dict()

        def precedence(x: sympy.Symbol) -> tuple[object, ...]:
            return abs(powers[x]) != 1, x in self.sizes, x == t, powers[x] != 1, x.name

        return min(quantity.free_symbols, key=precedence)

    def in_own_names(self, fixed: Collection[sympy.Symbol]) -> "Spec":
        """The same spec with its definitions as symbols in the models, but for those that values are put into."""
        opened = {t, *(set(fixed) - self.sizes)}
        names = [
            name
            for name, body in self.defines.items()
            if isinstance(body, sympy.Expr) and not body.has(Measure, Deferred)
            if body.free_symbols - self.sizes
            and opened.isdisjoint(body.free_symbols)
            and not is_zero(body)
            and not is_zero(body - 1)
        ]
        if not names or self.read_again is None or self.models_use(Measure, Deferred):
            return self
        named = self.read_again(names)
        return replace(self, models=named.models, kept=named.kept)

    def is_negative(self, expression: sympy.Expr) -> bool:
        """Whether it is so at the spec's values. It may hold the names of definitions."""
        try:
            return sign(expression.xreplace({x: self.defines[x.name] for x in self.kept}), self.values) < 0
        except UnsupportedError:
            return False

    def as_written(self, text: str) -> sympy.Basic | None:
        """An expression with the names of definitions still in it. None if it has none, or needs their values."""
        names = [name for name in reader.words(text) if isinstance(self.defines.get(name), sympy.Expr)]
        with suppress(InputError):
            return reader.read(text, self.scope.with_symbols(*names)) if names else None
        return None

    def place_of(self, expression: sympy.Basic) -> Location:
        """Where to look for what went wrong in it: the largest definition in it, or else a model, or the file."""
        inside = [name for name, body in self.defines.items() if body.args and _holds(expression, body)]
        if inside:
            return self.define_places[max(inside, key=lambda name: sympy.count_ops(self.defines[name]))]
        models = sorted(models_named([expression]) & self.places.keys())
        return self.places[models[0]] if models else Location(self.file)

    def name_of(self, expression: sympy.Basic) -> sympy.Symbol | None:
        """The definition that stands for exactly this expression."""
        return next((sympy.Symbol(name) for name, body in self.defines.items() if body == expression), None)

    def abbreviated(self, expression: sympy.Basic) -> sympy.Basic:
        """With the name in place of each defined function of the parameters, such as Q = exp(-mu*T)."""
        named = {body: sympy.Symbol(name) for name, body in self.defines.items() if isinstance(body, sympy.Function)}
        return expression.xreplace(named) if named else expression

    def range(self, symbol: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr]:
        """As declared; otherwise from 0 to 1 for a probability, and from 0 upwards for the rest."""
        parameter = self.parameters.get(symbol.name)
        if parameter and parameter.range:
            return parameter.range
        return sympy.S.Zero, sympy.S.One if symbol in self.probabilities else sympy.oo

    def counts_steps(self, expression: sympy.Basic) -> bool:
        """Whether it has a measure of a discrete-time chain, whose time is no physical one."""
        return any(isinstance(self.models.get(x.model), DiscreteChain) for x in expression.atoms(Measure))

    def unit_of(self, expression: sympy.Basic) -> str:
        """Such as `h`; empty if there is none or it is not known."""
        if self.counts_steps(expression):
            return ""
        try:
            dimension = dimension_of(expression, self._likely_dimensions)
        except InputError:
            return ""
        if not dimension or (TIME in dimension and not self.time_unit):
            return ""
        return dimension_text(dimension, self.time_unit or "")

    def own_unit(self, symbol: sympy.Symbol) -> tuple[str, sympy.Expr]:
        """The unit in which a parameter, a ratio or the time is shown, and its size in the spec's time unit."""
        parameter = self.parameters.get(symbol.name)
        if parameter and parameter.unit:
            return ("" if parameter.unit.text in ("1", "-") else parameter.unit.text), parameter.scale
        return self.unit_of(self.defines.get(symbol.name, symbol)), sympy.S.One

    def check_values(self, values: Values, at_an_end: bool = False) -> None:
        """Refuses values at which a rate is negative, a probability is above 1, or the like.

        At the end of a range an expression may be undefined, as the rate 1/T is at T = 0.
        """
        moved = {symbol for symbol in values if values[symbol] != self.values.get(symbol)}
        for use in (use for use in self.uses if use.expression.free_symbols & moved):
            with suppress(UndefinedError) if at_an_end else nullcontext():
                use.check_value(values, at_an_end)

    def assignment(self, name: str, text: str) -> tuple[sympy.Symbol, sympy.Expr]:
        """A value for a parameter, for `t` or for a defined ratio. It is in the parameter's unit unless it has one."""
        name = canonical(name.strip())
        if name in self.laws:
            return sympy.Symbol(name), self._form(name, text)
        if name not in self.defines and (symbol := self.scope.lookup(name)) is not None and symbol.is_Symbol:
            name = symbol.name
        if name not in self.parameters and name != "t" and sympy.Symbol(name) not in self.ratios:
            if name in self.defines:
                raise InputError(f"'{name}' is a definition, not a parameter", hint="Set the parameters in it.")
            raise InputError(f"unknown parameter '{name}'", hint=suggest(name, [*self.parameters, "t"], "parameters"))
        parameter = self.parameters.get(name) or Parameter(name)
        if name == "t" and name not in self.parameters:
            parameter = Parameter(name, unit=read_unit(self.time_unit or "h"))
        value, unit = quantity(text, self.language, self.scope.names)
        if value.is_infinite:
            raise InputError(f"the value of '{name}' must be finite")
        if unit and name in self.defines:
            if dimension_of(self.defines[name], self.dimensions) not in (None, unit.dimension):
                raise InputError(f"'{name}' cannot be in '{unit.text}'")
        elif unit and parameter.unit is None:
            for use in self.uses:
                if use.expression.has(parameter.symbol):
                    use.check_dimension({**self.dimensions, parameter.symbol: unit.dimension})
        value = converted(value, unit, parameter, self.time_unit) if unit else value * parameter.scale
        parameter.check(value)
        return parameter.symbol, value

    def _form(self, name: str, text: str) -> Distribution:
        if sympy.Symbol(name) not in self.general_laws:
            raise InputError(f"the law '{name}' has a form already", hint="Set the parameters in it.")
        form = as_law(reader.read_law(text, self.scope))
        if form.has(t, Measure, Deferred):
            raise InputError(f"the form of '{name}' may hold only numbers, parameters and other laws")
        check_units(text, Use(form, "duration", name, None), self.scope, self.dimensions)
        return form

    def assignment_in(self, node: Node, name: str) -> tuple[sympy.Symbol, sympy.Expr]:
        """The `assignment` of the value in `node`, whose place its errors get."""
        with node.placed():
            return self.assignment(name, node.text())

    def move_for_ratio(
        self, ratio: sympy.Symbol, value: sympy.Expr, values: Values, fixed: Container[sympy.Symbol]
    ) -> Values:
        """The one parameter to change, with its new value, so that `ratio` is `value`. Empty if all are `fixed`."""
        free = [option for option in self.ratios[ratio] if option[0] not in fixed]
        if not free:
            return {}
        symbol, formula = min(free, key=lambda option: option[0] in values)
        others = {s: v for s, v in values.items() if s != symbol}
        return {symbol: formula.xreplace({**others, ratio: value})}

    def with_values(self, changes: Values, check: bool = True) -> Values:
        """The spec's values with `changes`. Setting a ratio moves the first parameter in it that is not set too."""
        values = {**self.values, **{s: v for s, v in changes.items() if s not in self.ratios}}
        for ratio in changes.keys() & self.ratios.keys():
            if not (move := self.move_for_ratio(ratio, changes[ratio], values, fixed=changes)):
                raise InputError(f"'{ratio}' cannot be set together with every parameter in it")
            values.update(move)
        forms = forms_in(values)
        for _ in forms:  # one may be made of others
            values |= {name: values[name].xreplace(forms) for name in forms}
        for name in (name for name in forms if values[name].has(*forms)):
            raise InputError(f"the form of '{name}' is made of itself")
        if check and changes:
            self.check_values(values)
        return values


def _holds(expression: sympy.Basic, part: sympy.Basic) -> bool:
    """SymPy merges a product into a product, and a sum into a sum."""
    pieces = part.args if part.is_Mul or part.is_Add else (part,)
    return all(expression.has(piece) for piece in pieces)
