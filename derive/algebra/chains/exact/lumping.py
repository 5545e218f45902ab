"""Lumping by partition refinement."""

from collections.abc import Hashable, Mapping

from derive.algebra.rational import FINGERPRINT_PRIME


def coarsest(labels: Mapping[int, Hashable], rates: Mapping[int, Mapping[int, int]]) -> dict[int, int]:
    """The least state of each state's class, where the states of a class have one label and the same total rate into
    every other class. Rates are residues modulo `FINGERPRINT_PRIME`."""
    # Column j of the generator, diagonal included, so that a class can be tested against itself.
    columns: dict[int, dict[int, int]] = {state: {} for state in labels}
    by_label: dict[Hashable, set[int]] = {}
    for state, row in rates.items():
        by_label.setdefault(labels[state], set()).add(state)
        for target, rate in row.items():
            columns[target][state] = rate
        columns[state][state] = row.get(state, 0) - sum(row.values())
    classes = list(by_label.values())
    class_of = {state: number for number, members in enumerate(classes) for state in members}
    pending = set(range(len(classes)))
    while pending and len(classes) < len(labels):
        flows: dict[int, int] = {}
        for target in classes[pending.pop()]:
            for source, rate in columns[target].items():
                flows[source] = flows.get(source, 0) + rate
        touched: dict[int, dict[int, set[int]]] = {}
        for source, flow in flows.items():
            if residue := flow % FINGERPRINT_PRIME:
                touched.setdefault(class_of[source], {}).setdefault(residue, set()).add(source)
        for number, by_flow in touched.items():
            parts = [number]
            for part in by_flow.values():
                if len(part) < len(classes[number]):
                    classes[number] -= part
                    class_of.update(dict.fromkeys(part, len(classes)))
                    parts.append(len(classes))
                    classes.append(part)
            if number not in pending:  # the flow into the largest part follows from the others
                parts.remove(max(parts, key=lambda part: len(classes[part])))
            pending.update(parts)
    leaders = [min(members) for members in classes]
    return {state: leaders[class_of[state]] for state in labels}
