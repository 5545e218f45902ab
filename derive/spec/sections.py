"""The sections that say what to do with the models: claims, comparisons, requirements and the report."""

from __future__ import annotations

from derive.spec import claims, comparisons, layout, loader, requirements, schema
from derive.spec.nodes import Problems
from derive.spec.spec import Spec

_SECTIONS = {
    "claims": claims.SCHEMA,
    "comparisons": comparisons.SCHEMA,
    "requirements": requirements.SCHEMA,
    "report": layout.SCHEMA,
    "abstract": schema.text("Prose, with $maths$ and {{live values}}."),
}


def json_schema() -> schema.Schema:
    header = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "A derive spec"}
    return header | loader.SCHEMA | {"properties": loader.SCHEMA["properties"] | _SECTIONS}


def check_sections(spec: Spec, problems: Problems) -> None:
    for read in (claims.read_claims, comparisons.read_comparisons, requirements.read_requirements, layout.read_layout):
        with problems.caught():
            read(spec)
