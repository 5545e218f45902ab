"""Slow, obvious answers about Boolean systems, by going through every state. It shares no code with the product."""

import itertools
from fractions import Fraction
from math import prod


def states(names):
    """Every set of failed components."""
    return [frozenset(s) for size in range(len(names) + 1) for s in itertools.combinations(names, size)]


def probability(event, fails):
    return sum(
        (prod(q if name in state else 1 - q for name, q in fails.items()) for state in states(fails) if event(state)),
        Fraction(0),
    )


def prime_implicants(event, names):
    """As frozensets of `a` and `not a`."""
    everything = states(names)
    false = [state for state in everything if not event(state)]
    primes = []
    for chosen in everything:
        for true in states(chosen):
            term = frozenset(name if name in true else f"not {name}" for name in chosen)
            if not any(prime <= term for prime in primes) and all(state & chosen != true for state in false):
                primes.append(term)
    return set(primes)


def random_tree(rng, names, negations, gates=6):
    """The `gates` of a spec, whose last is `top`, and the same condition as a function of the true names."""
    functions = {name: (lambda state, name=name: name in state) for name in names}
    texts = {}
    for number in range(gates):
        recent = list(texts)[-2:] if number == gates - 1 else []
        inputs = list(dict.fromkeys(recent + rng.sample(list(functions), rng.randint(2, min(3, len(functions))))))
        kind = rng.choice(["and", "or", "and", "or", "atleast"] + ["not", "xor"] * negations)
        needed = {"and": len(inputs), "or": 1}.get(kind, rng.randint(1, len(inputs)))
        if kind == "atleast":
            text = f"atleast({needed}, {', '.join(inputs)})"
        elif kind == "not":
            text = f"{inputs[0]} and not {inputs[1]}"
        else:
            text = f" {kind} ".join(inputs)

        def function(state, kind=kind, needed=needed, parts=tuple(functions[name] for name in inputs)):
            true = [part(state) for part in parts]
            if kind == "not":
                return true[0] and not true[1]
            return sum(true) % 2 == 1 if kind == "xor" else sum(true) >= needed

        name = "top" if number == gates - 1 else f"g{number}"
        texts[name], functions[name] = text, function
    return texts, functions["top"]


def network_is_up(model, failed):
    """`model` is a network as a spec gives it, with every key written out."""

    def far_end(link, node):
        given = model["links"][link]
        if "between" in given:
            a, b = given["between"]
            return b if node == a else a if node == b else None
        return given["from"] if given["to"] == node else None

    def has_clock(node, visited):
        if node in failed or node in visited:
            return False
        if node in model["sources"]:
            return True
        listed = model["links"] if model["selection"] == "any" else model["inputs"].get(node, [])
        ends = [far_end(link, node) for link in listed if link not in failed]
        usable = [end for end in ends if end is not None and end not in failed]
        return any(
            has_clock(end, visited | {node}) for end in usable[: 1 if model["selection"] == "priority" else None]
        )

    return all(has_clock(sink, frozenset()) for sink in model["sinks"])


def read_back(result, values):
    """The value of a result's printed formula, with its `where` names."""
    import sympy

    from derive.expressions import reader

    known = {name: sympy.Rational(value) for name, value in values.items()}
    for name, text in result.where:
        known[name] = reader.read(text, reader.Scope(known))
    return reader.read(result.text, reader.Scope(known))
