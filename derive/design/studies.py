"""The comparisons and requirement sets of a spec, which share one set of names."""

from derive.algebra.balls.evaluation import Values
from derive.analysis.solver import Solvers
from derive.design.comparison import ComparisonResult, compare
from derive.design.requirements import Decision, decide
from derive.errors import InputError, Location, suggest
from derive.expressions.names import canonical
from derive.spec.comparisons import Comparison, read_comparisons
from derive.spec.nodes import Problems
from derive.spec.requirements import RequirementSet, read_requirements
from derive.spec.spec import Spec


def read_studies(spec: Spec, name: str | None = None) -> tuple[list[Comparison], list[RequirementSet]]:
    """The one with this name, or all of them. The mistakes of both sections are reported together."""
    problems = Problems()
    with problems.caught():
        comparisons = read_comparisons(spec)
    with problems.caught():
        requirements = read_requirements(spec)
    problems.raise_any()
    known = [*comparisons, *requirements]
    if not known:
        raise InputError("the spec has no 'comparisons' and no 'requirements'", Location(spec.file))
    if name is not None and canonical(name) not in known:
        raise InputError(f"unknown comparison or requirement set '{name}'", hint=suggest(name, known))
    wanted = known if name is None else [canonical(name)]
    return [comparisons[n] for n in wanted if n in comparisons], [requirements[n] for n in wanted if n in requirements]


def work_out(solvers: Solvers, name: str, changes: Values) -> ComparisonResult | Decision:
    """The result of the comparison or requirement set with this name."""
    comparisons, requirements = read_studies(solvers.spec, name)
    return compare(solvers, comparisons[0], changes) if comparisons else decide(solvers, requirements[0], changes)
