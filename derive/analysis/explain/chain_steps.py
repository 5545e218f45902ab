"""The opening steps that every derivation from a Markov chain shares: assumptions, states and generator."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import sympy

from derive.algebra.rational import Ratio
from derive.algebra.symbolic.formula import RationalFormula, tidy
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.steps import Cell, Diagram, Equation, Step, Table
from derive.expressions.atoms import Quantity
from derive.models.chain import Chain, SemiMarkov, State
from derive.models.system import System
from derive.phrases import Phrase, Reference, joined, say

# Beyond these sizes a reader no longer follows by hand, and a derivation gives the method and the sizes instead.
MOST_STATES_DRAWN = 20
_MOST_STATES_LISTED = 300
UP_STATES = ":up"  # ends the key of a step that lists only those
MOST_EQUATIONS = 12
MOST_TERMS_SHOWN = 30
_MOST_TERMS_TOGETHER = 100


def generator_symbol(chain: Chain) -> sympy.MatrixSymbol:
    """Q, as a matrix of the chain's order."""
    return sympy.MatrixSymbol("Q", len(chain.states), len(chain.states))


def indexed(letter: str, state: int) -> sympy.Symbol:
    """Such as π₃."""
    return Quantity(f"{letter}_{state}")


def written(ratio: Ratio) -> sympy.Expr:
    """As a SymPy expression."""
    return RationalFormula(ratio).expression


def shortest(rate: sympy.Expr) -> sympy.Expr:
    """As it was given, or cancelled: cλ + (1 - c)λ is λ."""
    return min(rate, tidy(rate), key=sympy.count_ops)


def readable(ratios: Iterable[Ratio]) -> bool:
    """Whether the formulas are short enough to be shown one by one."""
    sizes = [RationalFormula(ratio).terms for ratio in ratios]
    return max(sizes, default=0) <= MOST_TERMS_SHOWN and sum(sizes) <= _MOST_TERMS_TOGETHER


def solved_unseen(key: str) -> Step:
    """In place of a solution that is too long to show."""
    text = say(
        "They are solved exactly, by eliminating one state after another. The intermediate formulas are too long to "
        "show."
    )
    return Step("solution", text, key=f"{key}:solved")


def opening(model: ChainModel, for_lines: bool = False, only_up: bool = False) -> list[Step]:
    """The assumptions, and the states and generator of a chain that is small enough to list.

    The lines of a compact form need no generator, but do need every state that they name. Those of a lifetime name
    `only_up` states.
    """
    chain, name = model.whole or model.chain, model.name
    # A chain that is cut at its first failure is another chain, with steps of its own.
    key = f"{name}:{len(chain.states)}:{sum(map(len, chain.rates))}"
    steps = [assumptions(name, model.origin)]
    size = len(chain.states)
    if size > (_MOST_STATES_LISTED if for_lines else MOST_STATES_DRAWN):
        sizes = {"states": size, "up": len(chain.up)}
        text = say("The chain has {states} states, and the system is up in {up} of them.", **sizes)
        return [*steps, Step("states", text, key=f"{key}:size")]
    columns = _state_columns(model)
    if columns == {say("Failed units"): list(map(str, range(size)))}:  # a table would only repeat the numbers
        states = states_step(name, key, chain, {})
        counted = say("The number of a state is that of its failed units.")
        states = replace(states, text=joined([states.text, counted]))
    else:
        states = states_step(name, key, chain, columns)
    if only_up and size > MOST_STATES_DRAWN and states.exhibits:
        steps.append(_up_states(name, chain, states))
    else:
        steps.append(_until_failure(name, states) if _is_cut(model) else states)
    if for_lines:
        return steps
    text = say(
        "The generator matrix holds the rate from state {i} to state {j} in row {i} and column {j}:",
        i=Quantity("i"),
        j=Quantity("j"),
    )
    equation = Equation(
        generator_symbol(chain), sympy.ImmutableMatrix(chain.generator().applyfunc(shortest)), label=f"{key}:generator"
    )
    return [*steps, Step("generator", text, (equation,), key=f"{key}:generator")]


def _is_cut(model: ChainModel) -> bool:
    """Whether it lacks the repairs that follow a failure of the system, and has numbers of its own."""
    chain, system = model.whole or model.chain, model.origin
    is_repaired = isinstance(system, System) and any(part.is_repaired for part in system.components)
    return is_repaired and bool(chain.down) and not any(chain.rates[i] for i in chain.down)


def _until_failure(name: str, states: Step) -> Step:
    caption = say("States of {model} up to its first failure", model=name)
    exhibits = tuple(replace(x, caption=caption) if isinstance(x, Table) else x for x in states.exhibits)
    text = joined([say("The chain is followed only up to the first failure."), states.text])
    return replace(states, text=text, exhibits=exhibits)


def _up_states(name: str, chain: Chain, states: Step) -> Step:
    (table,), label = states.exhibits, states.key + UP_STATES
    assert isinstance(table, Table)
    rows = tuple(table.rows[i][:-1] for i in sorted(chain.up))
    text = say(
        "Until it first fails, the system moves among the {count} up states of {table}. It {start}.",
        count=len(rows),
        table=Reference(label),
        start=_start(chain),
    )
    listed = Table(say("Up states of {model}", model=name), table.header[:-1], rows, label)
    return Step("states", text, exhibits=(listed,), key=label)


def states_step(name: str, key: str, model: Chain | SemiMarkov, columns: Mapping[Cell, Iterable[Cell]]) -> Step:
    """The start, the diagram of a small model, and a table of the states unless `columns` has nothing to say."""
    size, label = len(model.states), f"{key}:states"
    if size > _MOST_STATES_LISTED or (size > MOST_STATES_DRAWN and not columns):
        return Step(
            "states", say("The model has {count} states and {start}.", count=size, start=_start(model)), key=label
        )
    diagram = Diagram(say("State diagram of {model}. Down states are shaded.", model=name), model, f"{key}:diagram")
    figure, start = Reference(diagram.label), _start(model)
    if not columns:
        text = say("The system moves between the states of {figure}, and {start}.", figure=figure, start=start)
        return Step("states", text, exhibits=(diagram,), key=label)
    table, place = _states_table(name, key, model, columns), Reference(label)
    text = say("The system has the {count} states of {table}, and {start}.", count=size, table=place, start=start)
    if size > MOST_STATES_DRAWN:
        return Step("states", text, exhibits=(table,), key=label)
    text = joined([text, say("{figure} shows the transitions between them.", figure=figure)])
    return Step("states", text, exhibits=(table, diagram), key=label)


def _states_table(name: str, key: str, model: Chain | SemiMarkov, columns: Mapping[Cell, Iterable[Cell]]) -> Table:
    numbers = range(len(model.states))
    status = [say("down") if i in model.down else say("up") for i in numbers]
    header, rows = (say("State"), *columns, say("System")), zip(numbers, *columns.values(), status, strict=True)
    return Table(say("States of {model}", model=name), header, tuple(rows), f"{key}:states")


def _start(model: Chain | SemiMarkov) -> Phrase:
    states, shares = tuple(model.initial), tuple(model.initial.values())
    if len(states) == 1:
        return say("starts in state {state}", state=states[0])
    return say("starts in states {states} with probabilities {shares}", states=states, shares=shares)


def _state_columns(model: ChainModel) -> dict[Cell, Iterable[Cell]]:
    chain, numbers = model.chain, range(len(model.chain.states))
    columns: dict[Cell, Iterable[Cell]] = {}
    if isinstance(model.origin, System):
        columns[say("Failed units")] = [failed_units(state, chain.variables) for state in chain.states]
    elif [state.name for state in chain.states] != list(map(str, numbers)):
        are_codes = any(re.fullmatch(r"\w?\d+", state.name) for state in chain.states)
        columns[say("Name") if are_codes else say("Meaning")] = [meaning_of(state) for state in chain.states]
    if any(state.members > 1 for state in chain.states):
        columns[say("Like states")] = [state.members for state in chain.states]
    return columns


def meaning_of(state: State) -> str:
    """Its name in words, or the values of its variables."""
    return state.name.replace("=", " = ") if "=" in state.name else state.name.replace("_", " ")


def failed_units(state: State, groups: Sequence[str]) -> Cell:
    """Such as "pump × 2, valve; pump awaiting switch-over"; for a single group, the number."""
    counts = zip(groups, state.values, strict=True)
    items = [name if failed == 1 else f"{name} × {failed}" for name, failed in counts if failed]
    text = str(state.values[0]) if len(groups) == 1 else ", ".join(items)
    units: Cell = text or say("none")
    if len(set(state.queue)) > 1:
        units = say("{units}; queue: {order}", units=units, order=" → ".join(groups[g] for g in state.queue))
    if state.switching and len(groups) > 1:
        waiting = tuple(groups[g] for g in sorted(state.switching))
        units = say("{units}; {names} awaiting switch-over", units=units, names=waiting)
    elif state.switching:
        units = say("{units}; awaiting switch-over", units=units)
    return say("{units}; inside: {states}", units=units, states=state.inside) if state.inside else units
