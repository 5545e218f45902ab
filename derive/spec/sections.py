"""The sections that say what to do with the models: claims, comparisons, requirements and the report."""

from derive.spec import claims, comparisons, layout, requirements
from derive.spec.nodes import Problems
from derive.spec.spec import Spec


def check_sections(spec: Spec, problems: Problems) -> None:
    """Reads each section only to note its mistakes in `problems`."""
    for read in (claims.read_claims, comparisons.read_comparisons, requirements.read_requirements, layout.read_layout):
        with problems.caught():
            read(spec)
