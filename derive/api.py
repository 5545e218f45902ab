"""The Python API."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sympy

from derive import limits as limits_in_force
from derive.algebra.balls.evaluation import Values
from derive.analysis.answer import Answer
from derive.analysis.discrete.matrix import chain_in_steps, check_rows
from derive.analysis.solver import Solvers
from derive.errors import InputError, suggest
from derive.expressions import reader
from derive.expressions.names import canonical
from derive.limits import Limits
from derive.models.discrete import DiscreteChain
from derive.models.rules import RuleChain
from derive.result import Result
from derive.spec import loader, yaml_tree
from derive.spec.nodes import Problems
from derive.spec.spec import Spec

if TYPE_CHECKING:
    from derive.analysis.systems.cuts import MinimalSets
    from derive.report.build import Report
    from derive.report.web import WebPage
    from derive.verify import Verdict

__all__ = ["Limits", "Project", "Result", "build", "load", "loads"]


class Project:
    """A validated spec, ready to be asked. Make one with `load`, `loads` or `build`."""

    def __init__(self, spec: Spec, limits: Limits) -> None:
        self._spec = spec
        self._limits = limits
        self._solvers = Solvers(spec)

    @property
    def models(self) -> tuple[str, ...]:
        """The names of the models, in the order of the spec."""
        return tuple(self._spec.models)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What looks wrong in the spec without being an error."""
        return self._spec.warnings

    def check(self) -> None:
        """Raise for any mistake that loading leaves to be found later, such as a rule that leaves its range."""
        from derive.spec.sections import check_sections

        problems = Problems()
        with limits_in_force.applied(self._limits):
            check_sections(self._spec, problems)
            solver = self._solvers.at(self._spec.values)
            for name, model in self._spec.models.items():
                if isinstance(model, RuleChain) and not solver.context.open_sizes(name):
                    with problems.caught():
                        solver.chain(name).at(self._spec.values)
                elif isinstance(model, DiscreteChain) and not solver.context.open_sizes(name):
                    with problems.caught(), solver.context.placed(name):
                        check_rows(solver.context, chain_in_steps(solver.context, name), self._spec.values)
        problems.raise_any()

    def solve(
        self,
        expression: str,
        values: Mapping[str, object] | None = None,
        *,
        numeric: bool = False,
        general: Iterable[str] = (),
    ) -> Result:
        """Solve an expression such as `pair.mttf`.

        Args:
            expression: Measures, parameters and operators, in the expression language.
            values: Other values for parameters or `t`. They change numbers, not formulas, except for sizes.
            numeric: Give the value alone, by the numerical route.
            general: The sizes that stay symbols, for a formula in any size.

        >>> result = load("reports/pair.yaml").solve("pair.mttf", {"mu": 1})
        >>> result.text, result.exact
        ('(2*lambda + mu)/lambda^2', 10200)
        """
        with limits_in_force.applied(self._limits):
            given = self._values(values)
            parsed = reader.read(expression, self._spec.scope)
            symbols = [self._size(name) for name in ([general] if isinstance(general, str) else general)]
            solver, written = self._solvers.at(given, parsed, symbols), self._spec.as_written(expression)
            return Result(expression, Answer(solver, parsed, given, numeric, written))

    def generator(self, model: str, values: Mapping[str, object] | None = None) -> tuple[tuple[str, ...], sympy.Matrix]:
        """The names of the states and the generator matrix, whose row i holds the rates out of state i.

        Args:
            model: The name of a chain, or of a system that can become one.
            values: Values for its sizes.

        >>> states, matrix = load("reports/pair.yaml").generator("pair")
        >>> matrix.row(0)
        Matrix([[-lambda, lambda, 0]])
        """
        with limits_in_force.applied(self._limits):
            chain = self._solvers.at(self._values(values)).chain(self._model(model)).chain
            limits_in_force.check("symbolic_states", len(chain.states), "the order of the matrix")
            return tuple(state.name for state in chain.states), chain.generator()

    def cuts(
        self, model: str, values: Mapping[str, object] | None = None, *, paths: bool = False, count_only: bool = False
    ) -> MinimalSets:
        """The minimal cut sets, or path sets, of a system or network: their `count` and the `sets`.

        Args:
            model: Its name.
            values: Values for its sizes.
            paths: Give the path sets.
            count_only: Count the sets without listing them.

        >>> load("reports/network.yaml").cuts("bridge", count_only=True).count
        4
        """
        from derive.analysis.systems.cuts import minimal_sets

        with limits_in_force.applied(self._limits):
            return minimal_sets(self._solvers.at(self._values(values)).context, self._model(model), paths, count_only)

    def verify(
        self, claim: Mapping[str, object] | None = None, values: Mapping[str, object] | None = None
    ) -> list[Verdict]:
        """Check the spec's claims, or one `claim` with the keys of the spec format.

        Args:
            claim: Such as `{"of": ..., "equals": ...}`.
            values: Other values for parameters.

        >>> load("reports/pair.yaml").verify({"of": "pair.mdt", "equals": "1/mu"})[0].verdict
        'holds'
        """
        from derive.spec.claims import read_claims
        from derive.verify import check, check_mapping

        with limits_in_force.applied(self._limits):
            if claim is not None:
                return [check_mapping(self._solvers, claim, self._values(values))]
            return [check(self._solvers, listed, self._values(values)) for listed in read_claims(self._spec)]

    def compare(self, name: str, values: Mapping[str, object] | None = None) -> dict[str, Any]:
        """A comparison or a requirement set, as the object that `derive compare --json` prints.

        Args:
            name: Its key under `comparisons` or `requirements`.
            values: Other values for parameters.

        >>> load("reports/power-supply.yaml").compare("repair")["intervals"][0]["order"]
        ['dual', 'reserve', 'parallel']
        """
        from derive.design.studies import work_out

        with limits_in_force.applied(self._limits):
            return work_out(self._solvers, name, self._changes(values)).to_json()

    def report(
        self,
        path: str | os.PathLike[str],
        values: Mapping[str, object] | None = None,
        *,
        engine: str = "auto",
        language: str | None = None,
        columns: int | None = None,
        fragment: bool = False,
        templates: str | os.PathLike[str] | None = None,
        strict: bool = False,
    ) -> Report:
        """Write a PDF with its sources, a Word file or a web page, or with `fragment` the LaTeX for a manuscript.

        Args:
            path: The file to write. Its suffix picks the format: `.pdf`, `.docx` or `.html`.
            values: Other values for parameters.
            engine: `latex`, `typst`, or `auto` for LaTeX where it is installed.
            language: `en`, `uk` or `ru`, in place of the spec's.
            columns: 1 or 2, in place of the spec's.
            fragment: Write LaTeX to be included in a manuscript, and no PDF.
            templates: A folder whose templates and catalogues replace the shipped ones.
            strict: Fail where the report would otherwise warn.

        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     load("reports/pair.yaml").report(f"{folder}/pair.pdf", engine="typst").path.name
        'pair.pdf'
        """
        from derive.report.build import Options, build_report

        options = Options(engine, language, columns, fragment, None if templates is None else Path(templates), strict)
        with limits_in_force.applied(self._limits):
            return build_report(self._solvers, Path(path), self._changes(values), options)

    def preview(self, values: Mapping[str, object] | None = None, *, language: str | None = None) -> WebPage:
        """The report for Jupyter to show, with no file written. Its `html` is the whole page.

        Args:
            values: Other values for parameters.
            language: `en`, `uk` or `ru`, in place of the spec's.

        >>> "<math" in load("reports/pair.yaml").preview().html
        True
        """
        from derive.report.build import Options, preview_report

        with limits_in_force.applied(self._limits):
            return preview_report(self._solvers, self._changes(values), Options(language=language))

    def _values(self, values: Mapping[str, object] | None) -> Values:
        return self._spec.with_values(self._changes(values))

    def _changes(self, values: Mapping[str, object] | None) -> Values:
        return dict(self._spec.assignment(str(name), yaml_tree.as_text(x)) for name, x in (values or {}).items())

    def _model(self, name: str) -> str:
        if canonical(name) not in self._spec.models:
            raise InputError(f"unknown model '{name}'", hint=suggest(name, self._spec.models, "models"))
        return canonical(name)

    def _size(self, name: str) -> sympy.Symbol:
        if sympy.Symbol(canonical(name)) not in self._spec.sizes:
            sizes = sorted(map(str, self._spec.sizes))
            raise InputError(f"'{name}' is not the size of any model", hint=suggest(name, sizes, "sizes"))
        return sympy.Symbol(canonical(name))


def load(
    path: str | os.PathLike[str], *more: str | os.PathLike[str], top: str | None = None, limits: Limits | None = None
) -> Project:
    """Read a YAML or JSON spec, or the Open-PSA files of one model.

    Args:
        path: The file.
        more: Further Open-PSA files of the same model.
        top: The gate of those files to take as the top event.
        limits: Bounds on input and work, in place of the defaults.

    >>> load("reports/pair.yaml").models
    ('pair',)
    """
    with limits_in_force.applied(limits := limits or limits_in_force.current()):
        paths = [Path(file) for file in (path, *more)]
        return Project(loader.load_open_psa(paths, top) if more else loader.load_file(paths[0], top), limits)


def loads(text: str, *, limits: Limits | None = None) -> Project:
    """Read a spec from its text. Imports are relative to the current folder.

    Args:
        text: YAML or JSON.
        limits: Bounds on input and work, in place of the defaults.

    >>> loads("parameters: {lambda: 0.01}").solve("1/lambda").exact
    100
    """
    with limits_in_force.applied(limits := limits or limits_in_force.current()):
        return Project(loader.load_tree(yaml_tree.from_text(text, "<spec>"), Path()), limits)


def build(spec: Mapping[str, object], *, limits: Limits | None = None) -> Project:
    """Make a spec from dictionaries and lists with the keys of the YAML format. Expressions may be SymPy's.

    Args:
        spec: The data.
        limits: Bounds on input and work, in place of the defaults.

    >>> unit = {"kind": "system", "components": {"pump": {"failure": "lambda"}}, "up": "pump"}
    >>> build({"parameters": {"lambda": 0.01}, "models": {"unit": unit}}).solve("unit.reliability").text
    'exp(-lambda*t)'
    """
    with limits_in_force.applied(limits := limits or limits_in_force.current()):
        return Project(loader.load_tree(yaml_tree.from_data(spec), Path()), limits)
