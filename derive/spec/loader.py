"""A spec file, or the same as Python data, to a validated `Spec`."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path

import sympy

from derive.errors import InputError, Location
from derive.expressions import guarded, reader
from derive.expressions.atoms import Measure, t
from derive.expressions.measure_reader import ModelNames
from derive.expressions.reader import Scope
from derive.expressions.units import HOURS, Clock, time_word
from derive.models.model import Model, expressions, mapped, models_used
from derive.models.system import System
from derive.models.validity import check_system
from derive.spec import (
    chains,
    consecutive,
    discrete,
    files,
    laws,
    networks,
    parameters,
    rewards,
    schema,
    semi_markov,
    systems,
    yaml_tree,
)
from derive.spec.conditions import in_dependency_order
from derive.spec.nodes import Node, Problems
from derive.spec.reading import Reading
from derive.spec.section_schemas import SECTIONS
from derive.spec.spec import Spec
from derive.spec.uses import Use

FORMAT = "1"
_SHAPES = {"chain": chains.CHAIN, "semi-markov": semi_markov.SCHEMA, "discrete": discrete.SCHEMA}
_SHAPES |= {"system": systems.SCHEMA, "network": networks.SCHEMA, "consecutive": consecutive.SCHEMA}
KINDS = {
    kind: shape | {"properties": shape["properties"] | {"rewards": rewards.SCHEMA}} for kind, shape in _SHAPES.items()
}
_READERS: dict[str, tuple[Callable[..., ModelNames], Callable[..., Model]]] = {
    "chain": (chains.names, chains.read_chain),
    "semi-markov": (chains.names, semi_markov.read_semi_markov),
    "discrete": (discrete.names, discrete.read_discrete),
    "consecutive": (consecutive.names, consecutive.read_consecutive),
    "system": (systems.names, systems.read_system),
    "network": (networks.names, networks.read_network),
}
SCHEMA = schema.record(
    {
        "format": {"description": "The version of the spec format.", "enum": [int(FORMAT), FORMAT]},
        "title": schema.text("The report's title."),
        "authors": schema.one_or_more(schema.text()),
        "language": schema.choice("The language of the generated text.", "en", "uk", "ru"),
        "time_unit": schema.text("The unit of t and of results. Default: the one the parameters share, or h."),
        "parameters": parameters.SCHEMA,
        "define": schema.named(schema.text(), "Named expressions."),
        "laws": laws.SCHEMA,
        "models": schema.named(schema.either("", *KINDS.values())),
        **SECTIONS,
    }
)


def json_schema() -> schema.Schema:
    """What `derive schema` prints, for editors."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "A derive spec"} | SCHEMA


def load_file(path: Path, top: str | None = None) -> Spec:
    """A spec in YAML or JSON, or a fault tree in Open-PSA XML, whose `top` gate may be chosen."""
    text = files.read_text(path) if path.suffix.casefold() != ".xml" else "<"
    if text.lstrip().startswith("<"):
        return load_open_psa([path], top)
    if top is not None:
        hint = "In a spec, give the model that imports the file the key 'top'."
        raise InputError("a top gate can be chosen only for an Open-PSA file", Location(str(path)), hint)
    return load_tree(yaml_tree.from_text(text, str(path)), path.parent)


def load_open_psa(paths: list[Path], top: str | None = None) -> Spec:
    """Open-PSA files stand for a spec with one model, `system`."""
    model = {"kind": "system", "import": [str(path) for path in paths]} | ({"top": top} if top else {})
    title = f"{paths[0].stem}: {top}" if top else paths[0].stem
    root = yaml_tree.from_data({"title": title, "models": {"system": model}})
    return replace(load_tree(root, Path()), file=str(paths[0]), places={"system": Location(str(paths[0]))})


def load_tree(root: Node, folder: Path) -> Spec:
    """Reads and checks a spec, and raises its mistakes together. Its imports start from `folder`."""
    problems = Problems()
    if root.pairs is None:
        hint = "'derive init' copies an example to start from."
        if root.is_empty:
            raise root.error("the spec is empty", hint)
        raise root.error("a spec is a mapping of keys such as 'parameters' and 'models'", hint)
    fields = {key: node for key, node in root.fields(SCHEMA, problems).items() if not node.is_empty}
    spec = None
    with problems.caught():
        spec = _read(root, fields, folder, problems)
    for section, shape in SECTIONS.items():
        if section in fields:
            fields[section].check_keys(shape, problems)
    if problems.errors and spec and _has_every_name(spec):
        from derive.spec.sections import check_sections  # slow to import, and only a wrong spec needs it

        check_sections(spec, problems)
    problems.raise_any()
    assert spec is not None
    _warn_of_unused(spec, problems)
    _warn_of_missing_units(spec, problems)
    return replace(spec, warnings=tuple(problems.warnings))


def _has_every_name(spec: Spec) -> bool:
    """If a model or component is missing for a mistake in it, each mention of it would look like one more."""
    return spec.models.keys() == spec.scope.models.keys() and all(
        model.by_name.keys() >= set(spec.scope.models[name].components)
        for name, model in spec.models.items()
        if isinstance(model, System)
    )


def _read(root: Node, fields: Mapping[str, Node], folder: Path, problems: Problems, kept: Collection[str] = ()) -> Spec:
    """The definitions that are `kept` stay symbols in the models, which are then not checked again."""
    nothing = Node(root.location, "")
    if "format" in fields and fields["format"].text() not in (FORMAT, f"{FORMAT}.0"):
        raise fields["format"].error(f"this version of derive reads format {FORMAT}, not {fields['format'].text()}")
    language = fields["language"].word("en", "uk", "ru") if "language" in fields else "en"
    time_unit = fields["time_unit"].read(_time_unit, language) if "time_unit" in fields else None
    declared, time_unit = parameters.read_parameters(fields.get("parameters", nothing), time_unit, language, problems)
    symbols: dict[str, sympy.Basic] = {name: parameter.symbol for name, parameter in declared.items()}
    model_names: dict[str, ModelNames] = {}
    clock = Clock(time_unit, language)
    reading = Reading(Scope(symbols, model_names, clock), declared, problems, folder)

    # Definitions and models may mention any model, so the names of all come first.
    entries = fields.get("models", nothing).entries()
    nodes = {name: replace(node, location=key.location) for name, key, node in entries}
    readable = {}
    for name, _, node in entries:
        model_names[name] = ModelNames()
        with problems.caught():
            kind = _kind(nodes[name])
            given = node.fields(KINDS[kind], problems)
            read_names, read_model = _READERS[kind]
            earned = tuple(key for key, _, _ in given["rewards"].entries()) if "rewards" in given else ()
            model_names[name] = replace(read_names(given, reading), rewards=earned, blocks=rewards.blocks(given))
            readable[name] = read_model, given
    symbols |= {name: parameter.symbol for name, parameter in declared.items()}
    defines, as_written = laws.read_names(fields.get("define", nothing), fields.get("laws", nothing), symbols, reading)
    symbols |= {name: sympy.Symbol(name) for name in kept}
    models: dict[str, Model] = {}
    for name, (read_model, given) in readable.items():
        with problems.caught():
            models[name] = read_model(nodes[name], given, reading)
            if "rewards" in given:
                models[name] = rewards.with_rewards(models[name], name, given["rewards"], reading)

    spec = Spec(
        root.location.file,
        reading.scope,
        declared,
        defines,
        models,
        tuple(reading.uses),
        {name: node.location for name, node in nodes.items()},
        {name: given["about"].text() for name, (_, given) in readable.items() if "about" in given},
        fields["title"].text() if "title" in fields else "",
        tuple(author.text() for author in fields.get("authors", nothing).one_or_more()),
        language,
        clock.settle(),
        {section: fields[section] for section in SECTIONS if section in fields},
        as_written,
        {name: key.location for name, key, _ in fields.get("define", nothing).entries()},
        frozenset(map(sympy.Symbol, kept)),
        lambda names: _read(root, fields, folder, Problems(), names),
    )
    if not kept:
        _check(spec, nodes, problems)
    return spec


def _time_unit(text: str, language: str) -> str:
    if unit := time_word(text, language):
        return unit
    raise InputError(f"'{text}' is not a unit of time", hint=f"Use one of {', '.join(HOURS)}.")


def _kind(node: Node) -> str:
    given = {name: value for name, _, value in node.entries(fold_case=True)}
    if "kind" not in given:
        node.fields(schema.record({key: {} for shape in KINDS.values() for key in shape["properties"]}))
        raise node.error(f"the model '{node.key}' has no 'kind'", f"Choose from {', '.join(KINDS)}.")
    spelled = replace(given["kind"], scalar=given["kind"].text().replace("_", "-").replace(" ", "-"))
    return spelled.word(*KINDS)


def _check(spec: Spec, places: Mapping[str, Node], problems: Problems) -> None:
    converted = {p.symbol for p in spec.parameters.values() if p.unit and p.unit.time_unit and p.scale != 1}
    dimensions = spec.dimensions if spec.time_unit else {**spec.dimensions, t: None}
    for use in {(use.expression, use.role): use for use in reversed(spec.uses)}.values():
        with problems.caught():
            use.check_dimension(dimensions, has_time_unit=bool(spec.time_unit))
            use.check_value(spec.values)
            if use.expression.free_symbols & converted:
                _with_exponents(use, spec).check_dimension(spec.dimensions)
    sizes = {symbol: spec.values[symbol] for symbol in spec.sizes if symbol in spec.values}
    for model in spec.models.values():
        if isinstance(model, System) and not problems.errors:
            with problems.caught():
                check_system(mapped(model, lambda part: guarded.substitute(part, sizes)) if sizes else model)
    parts = (part for model in spec.models.values() if isinstance(model, System) for part in model.components)
    if len(spec.models) > 1 or spec.models_use(Measure) or any(part.model for part in parts):
        in_dependency_order({name: models_used(model) for name, model in spec.models.items()}, places, "models")


def _with_exponents(use: Use, spec: Spec) -> Use:
    """In exp(-a*t^b) the dimension of `a` depends on the value of b. Converted as a rate, it would be wrong."""
    exponents = {symbol for power in use.expression.atoms(sympy.Pow) for symbol in power.exp.free_symbols}
    pure = {symbol: spec.values[symbol] for symbol in exponents & spec.values.keys() if not spec.dimensions.get(symbol)}
    return replace(use, expression=guarded.substitute(use.expression, pure))


def _warn_of_unused(spec: Spec, problems: Problems) -> None:
    used = {symbol.name for use in spec.uses for symbol in use.expression.free_symbols}
    used |= {symbol.name for body in spec.defines.values() for symbol in body.free_symbols}
    unused = [p for name, p in spec.parameters.items() if name not in used and name != "t"]
    if unused:
        used = {s.name for model in spec.models.values() for part in expressions(model) for s in part.free_symbols}
        prose = " ".join(text for section in spec.sections.values() for text in section.scalars())
        mentioned = used | set(reader.words(prose))
        for parameter in unused:
            if parameter.name not in mentioned and not (parameter.latex and parameter.latex in prose):
                problems.warn(f"the parameter '{parameter.name}' is not used", parameter.location)


def _warn_of_missing_units(spec: Spec, problems: Problems) -> None:
    """Where units are converted, a rate without one could have been meant in any of them."""
    if any(p.unit and p.unit.time_unit not in (None, spec.time_unit) for p in spec.parameters.values()):
        timed = {use.expression.as_coeff_Mul()[1] for use in spec.uses if use.role in ("rate", "duration")}
        for p in spec.parameters.values():
            if p.unit is None and p.value is not None and timed & {p.symbol, 1 / p.symbol}:
                message = f"'{p.name}' has no unit, so its unit of time is taken to be {spec.time_unit}"
                problems.warn(message, p.location)
