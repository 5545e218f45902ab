"""The terms of a system's reward, each over the independent pieces that it uses and no others."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import sympy
from sympy.core.symbol import Str

from derive import limits
from derive.algebra.boolean import logic
from derive.analysis import in_step
from derive.analysis.rewards.by_chain import by_gains
from derive.analysis.route import Question, Route
from derive.analysis.systems import chains, coupling
from derive.analysis.systems.coupling import Block
from derive.analysis.systems.failure import failure_condition
from derive.errors import InputError
from derive.expressions import guarded
from derive.expressions.atoms import AtLeast, Measure, t
from derive.expressions.measure_reader import BUSY, Own
from derive.models.laws import Probability
from derive.models.rewards import Earning, StateView, decided, terms_of
from derive.models.system import Component, System
from derive.phrases import Phrase, say

# How the name begins of a reward that is one term of another.
ONE_TERM = "term "
_UP = sympy.Dummy("up")
# A case takes as long to work out as some tens of terms of a formula.
_TERMS_PER_CASE = 20
# SymPy compares the arguments of these whenever one changes, which takes a hundred times as long as the rest.
_INERT = {sympy.Min: sympy.Function("least"), sympy.Max: sympy.Function("greatest")}
Counts = Mapping[str, int]


class Terms:
    """The reward as an `expression` in the measures of `parts`, and in `lines` that are means over some pieces.

    `names` has a symbol and a meaning for each part that is a probability.
    """

    def __init__(self, question: Question) -> None:
        self.context, self.measure, self.system = question
        in_step.check(self.context, self.system)
        self.pieces = coupling.independent_pieces(self.system)
        self.parts: dict[Measure, Route] = {}
        self.names: dict[Measure, tuple[str, Phrase]] = {}
        self.lines: list[tuple[sympy.Symbol, sympy.Expr]] = []
        self._means: dict[object, sympy.Expr] = {}
        self._chances: dict[object, sympy.Expr] = {}
        self.expression = sympy.Add(*map(self._term, terms_of(self.system, self.measure)))

    def _term(self, term: Earning) -> sympy.Expr:
        source, amount = self._in_counts(term.source), self._without_busy(term.amount)
        if term.target is not None:
            return self._of_transitions(term, source, self._in_counts(term.target), amount)
        by_counts: dict[sympy.Expr, sympy.Expr] = {}
        for part in sympy.Add.make_args(sympy.expand_mul(amount, deep=False) if amount.has(Own) else amount):
            fixed, varying = (
                part.as_independent(*part.atoms(Own), as_Add=False) if part.has(Own) else (part, sympy.S.One)
            )
            by_counts[varying] = by_counts.get(varying, 0) + fixed
        return sympy.Add(*(fixed * self._of_states(term.source, source, x) for x, fixed in by_counts.items()))

    def _without_busy(self, node: sympy.Basic) -> sympy.Basic:
        system = self.system
        if BUSY in system.by_name or not node.has(Own(BUSY)):
            return node
        failed = sympy.Add(*(part.count - Own(part.name) for part in system.components if part.is_repaired))
        return node.xreplace(
            {Own(BUSY): sympy.Min(system.crews, failed) if coupling.crews_are_short(system) else failed}
        )

    def _in_counts(self, node: sympy.Basic) -> sympy.Basic:
        """A condition on the numbers of working members, and on whether the system is up."""
        if not isinstance(node, Str | Own):
            if isinstance(node, AtLeast):
                return AtLeast(node.args[0], *map(self._in_counts, node.args[1:]))
            if node.is_Relational or not node.args:
                return self._without_busy(node)
            return (sympy.Or if isinstance(node, sympy.Tuple) else node.func)(*map(self._in_counts, node.args))
        if part := self.system.by_name.get(node.name):
            return (sympy.Ge if self.system.sense == "up" else sympy.Lt)(Own(part.name), part.need)
        return {"up": _UP, "down": ~_UP}[node.name] if node.name != BUSY else self._without_busy(Own(BUSY) > 0)

    def _used(self, *nodes: sympy.Basic) -> list[Block]:
        names = {symbol.name for node in nodes for symbol in node.atoms(Own)}
        return [piece for piece in self.pieces if names.intersection(piece)]

    def _of_transitions(
        self, term: Earning, source: sympy.Basic, target: sympy.Basic, amount: sympy.Expr
    ) -> sympy.Expr:
        if {source, target} == {_UP, ~_UP} and not amount.has(Own) and self.measure.time is None:
            return amount * self._part(self.measure.sibling("failure_frequency"), self.system)
        used = self._used(source, target, amount)
        if used and not (source.has(_UP) or target.has(_UP)):
            part = self._alone(itertools.chain(*used))
            if not chains.outsider(self.context, part, stop_at_failure=False):
                found = self._by_chain(part, term)
                chain = self.parts[found].chain.chain  # type: ignore[attr-defined]
                view = StateView(part, chain.states, chain.down, chain.variables)
                if view.chosen(term.source).isdisjoint(view.chosen(term.target)):  # or moves of other parts count too
                    return found
                del self.parts[found]
        return self._by_chain(self.system, term)

    def _of_states(self, written: sympy.Basic, condition: sympy.Basic, amount: sympy.Expr) -> sympy.Expr:
        used, is_total = self._used(condition, amount), self.measure.measure == "accumulated"
        if not used:
            return amount * self._share(condition, {})
        parts = [self.system.by_name[name] for piece in used for name in piece]
        # The number of working members does not show whether a group waits for a switch-over.
        switches = any(part.rates and part.rates.coverage is not None for part in parts)
        is_one_chain = len(used) == 1 and not self._is_plain(used[0]) and all(part.rates for part in parts)
        if switches or is_total or (is_one_chain and not condition.has(_UP)):
            system = self.system if condition.has(_UP) else self._alone(part.name for part in parts)
            return self._by_chain(system, Earning(amount, written))
        return self._mean(_inert(condition), _inert(amount), tuple(used), {})

    def _mean(self, condition: sympy.Basic, amount: sympy.Expr, left: tuple[Block, ...], known: Counts) -> sympy.Expr:
        """Over the cases of the pieces that are `left`. Cases that leave the same to be done share a line."""
        if condition is sympy.false or amount == 0:
            return sympy.S.Zero
        used = self._used(condition, amount)
        if not (left := tuple(piece for piece in left if piece in used)):
            share = self._share(_evaluated(condition), known)
            amount = _evaluated(amount) if share != 0 else amount
            if share != 0 and amount.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I):
                raise InputError("a reward is not finite in every state", hint="Limit its states.")
            return amount * share if share != 0 else share
        key = condition, amount, frozenset(self._failed(known).items()) if condition.has(_UP) else None
        if key not in self._means:
            limits.check("terms", _TERMS_PER_CASE * len(self._means), "the number of terms in the cases of a reward")
            by_outcome: dict[sympy.Expr, list[sympy.Expr]] = {}
            for counts in self._cases(left[0]):
                numbers = {Own(name): sympy.Integer(count) for name, count in counts.items()}
                holds = guarded.substitute(condition, numbers)
                rest = sympy.S.Zero if holds is sympy.false else guarded.substitute(amount, numbers)
                if (outcome := self._mean(holds, rest, left[1:], {**known, **counts})) != 0:
                    by_outcome.setdefault(outcome, []).append(self._chance(left[0], counts))
            mean = sympy.Add(*(outcome * sympy.Add(*chances) for outcome, chances in by_outcome.items()))
            if known and mean.is_Add:
                self.lines.append((sympy.Dummy(), mean))
                mean = self.lines[-1][0]
            self._means[key] = mean
        return self._means[key]

    def _cases(self, piece: Block) -> Iterator[Counts]:
        ranges = [range(int(self.system.by_name[name].count), -1, -1) for name in piece]
        return (dict(zip(piece, counts, strict=True)) for counts in itertools.product(*ranges))

    def _failed(self, known: Counts) -> dict[str, bool]:
        return {name: bool(count < self.system.by_name[name].need) for name, count in known.items()}

    def _is_plain(self, piece: Block) -> bool:
        """Whether it is one component whose members are independent."""
        tied = [*coupling.blocks(self.system), *(cause.members for cause in self.system.common_cause)]
        return not any(piece[0] in names for names in tied)

    def _chance(self, piece: Block, counts: Counts) -> sympy.Expr:
        key = frozenset(counts.items())
        if key not in self._chances:
            self._chances[key] = self._new_chance(piece, counts)
        return self._chances[key]

    def _new_chance(self, piece: Block, counts: Counts) -> sympy.Expr:
        parts = [self.system.by_name[name] for name in piece]
        if self._is_plain(piece):
            (works, fails), count, working = self._member(parts[0]), parts[0].count, counts[piece[0]]
            return sympy.binomial(count, working) * works**working * fails ** (count - working)
        if all(part.count == 1 for part in parts):
            otherwise = logic.joined(
                "or", [name if working else logic.negation(name) for name, working in counts.items()]
            )
            found = self._of_part("+".join(piece), coupling.part_of(self.system, piece, otherwise), is_up=True)
        else:
            exactly = sympy.And(*(sympy.Eq(Own(name), count) for name, count in counts.items()))
            found = self._by_chain(self._alone(piece), Earning(sympy.S.One, exactly))
        meaning = say("the probability that {counts} members of {names} work", counts=(*counts.values(),), names=piece)
        self.names[found] = "_".join(["P", *(f"{name}_{count}" for name, count in counts.items())]), meaning
        return found

    def _member(self, part: Component) -> tuple[sympy.Expr, sympy.Expr]:
        """The probabilities that one member works, and that it has failed."""
        if isinstance(part.law, Probability) and not part.law.is_timed:
            return part.law.works, part.law.fails
        single = replace(part, count=sympy.S.One, need=sympy.S.One)
        system = replace(self._alone([part.name]), components=(single,), structure=part.name, sense="down")
        works, fails = (
            self._of_part(part.model or part.name, None if part.model else system, x) for x in (True, False)
        )
        subject = part.name if part.count == 1 else say("a member of {name}", name=part.name)
        self.names[works] = f"p_{part.name}", say("the probability that {name} works", name=subject)
        self.names[fails] = f"q_{part.name}", say("the probability that {name} has failed", name=subject)
        return works, fails

    def _share(self, condition: sympy.Basic, known: Counts) -> sympy.Expr:
        """The probability of a condition that depends at most on whether the system is up, given some components."""
        if_up, if_down = (_holds(condition.xreplace({_UP: truth})) for truth in (sympy.true, sympy.false))
        down = logic.substituted(failure_condition(self.system), self._failed(known)) if known else None
        if if_up == if_down or isinstance(down, bool):
            whole = t if self.measure.measure == "accumulated" else sympy.S.One
            return whole * int(if_down if down else if_up)
        if down is None:
            return self._of_part(self.measure.model, None, if_up)
        return self._of_part("rest", coupling.part_of(self.system, self.system.by_name.keys() - known, down), if_up)

    def _of_part(self, name: str, part: System | None, is_up: bool) -> sympy.Expr:
        """The share of the time that a model, or a part of this one, is up or is down."""
        if part is not None:
            name = coupling.name_of_part(self.context, f"{self.measure.model}.{name}", part)
        if self.measure.time is None:
            return self._part(Measure(name, "availability" if is_up else "unavailability"), part)
        is_total = self.measure.measure == "accumulated"
        up = self._part(Measure(name, "interval_availability" if is_total else "point_availability"), part)
        return (t if is_total else 1) * (up if is_up else 1 - up)

    def _part(self, measure: Measure, part: System | None) -> Measure:
        self.parts[measure] = self.context.route(measure, part)
        return measure

    def _alone(self, names: Iterable[str]) -> System:
        """These components, which are down once all have failed. Their names mean what they do in the system."""
        names = list(names)
        whole: System = self.system
        if len(names) == len(whole.components):
            return whole
        part = coupling.part_of(self.system, names, logic.joined("and", names))
        return replace(part, structure=logic.joined("or", names), sense="up") if self.system.sense == "up" else part

    def _by_chain(self, system: System, term: Earning) -> Measure:
        name = self.measure.model
        if system is not self.system:
            name = coupling.name_of_part(self.context, f"{name}.{'+'.join(system.by_name)}", system)
        numbers: dict[Earning, int] = self.context.memo(("terms", name), dict)
        label = f"{ONE_TERM}{numbers.setdefault(term, len(numbers) + 1)}"
        kind = "accumulated" if self.measure.measure == "accumulated" else "reward"
        measure = Measure(name, kind, label, self.measure.time)
        question = Question(self.context, measure, replace(system, rewards={label: (term,)}))
        self.parts[measure] = self.context.memo(("term", measure), lambda: by_gains(question))
        return measure


def _inert(node: sympy.Basic) -> sympy.Basic:
    return node.replace(lambda x: x.func in _INERT, lambda x: _INERT[x.func](*x.args))


def _evaluated(node: sympy.Basic) -> sympy.Basic:
    functions = {inert: guarded.GUARDS[function] for function, inert in _INERT.items()}
    return node.replace(lambda x: x.func in functions, lambda x: functions[x.func](*x.args))


def _holds(condition: sympy.Basic) -> bool:
    counted = condition.replace(AtLeast, lambda needed, *truths: sympy.Ge(sum(map(bool, map(decided, truths))), needed))
    return bool(decided(counted))
