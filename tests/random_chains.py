"""Seeded random chains and systems, as the data of a spec."""

from fractions import Fraction

RATES = ("a", "b", "d")
PROBABILITIES = ("c", "q")
MEASURES = ("availability", "unavailability", "failure_frequency", "mut", "mdt", "mtbf")
MEASURES += ("mttf", "ttf_variance", "failure_probability")


def point(random):
    rates = {name: Fraction(random.randint(1, 60), random.randint(1, 60)) for name in RATES}
    return rates | {name: Fraction(random.randint(1, 96), 97) for name in PROBABILITIES}


def spec(model, values):
    return {"parameters": {name: str(value) for name, value in values.items()}, "models": {"m": model}}


def chain(random, size, rates=("a", "b", "2*a", "a + b", "c*a", "(1 - c)*b", "d", "3", "a*b/d", "1/(a + 2)")):
    """Often reducible, with loops, parallel transitions and states that cannot be reached."""
    steps = [
        {"from": f"s{random.randrange(size)}", "to": f"s{random.randrange(size)}", "rate": random.choice(rates)}
        for _ in range(random.randint(size, 3 * size))
    ]
    if random.random() < 0.4:
        steps += [{"from": f"s{k}", "to": f"s{(k + 1) % size}", "rate": random.choice(rates)} for k in range(size)]
    states = sorted({step[end] for step in steps for end in ("from", "to")})
    starts = random.sample(states, min(len(states), random.choice([1, 1, 2, 3])))
    shares = [["1"], ["q", "1 - q"], ["1/4", "3*q/4", "3*(1 - q)/4"]][len(starts) - 1]
    down = random.sample(states, random.randint(1, max(1, len(states) // 3)))
    return {"kind": "chain", "transitions": steps, "initial": dict(zip(starts, shares, strict=True)), "down": down}


def line(random, size, rates):
    """A birth-death chain that starts anywhere."""
    pairs = [pair for k in range(size - 1) for pair in ((k, k + 1), (k + 1, k))]
    steps = [{"from": f"s{a}", "to": f"s{b}", "rate": random.choice(rates)} for a, b in pairs]
    first_down = random.randint(size // 2, size - 1)
    down = [f"s{k}" for k in range(first_down, size)]
    return {"kind": "chain", "transitions": steps, "initial": {f"s{random.randrange(first_down)}": "1"}, "down": down}


def group(random, largest, failure=("a", "2*a", "b"), repair=("b", "3*b")):
    count = random.randint(1, largest)
    found = {"count": count, "need": random.randint(1, count), "failure": random.choice(failure)}
    if random.random() < 0.85:
        found["repair"] = random.choice(repair)
    if count > 1:
        found["standby"] = random.choice(["hot", "hot", "cold", "a/3"])
        if random.random() < 0.3:
            found["coverage"] = random.choice(["c", "0.9"])
            found |= {"recovery": "5*b"} if random.random() < 0.8 else {}
    return found


def gate(random, inputs, kinds=("and", "or", "atleast")):
    kind = random.choice(kinds)
    if kind == "atleast":
        return f"atleast({random.randint(1, len(inputs))}, {', '.join(inputs)})"
    return "(" + f" {kind} ".join(inputs) + ")"


def common_cause(random, components, names):
    """Makes the named components fit to share one."""
    for name in names:
        components[name] = {k: v for k, v in components[name].items() if k not in ("standby", "coverage", "recovery")}
        components[name]["failure"] = "a"
    size = sum(components[name]["count"] for name in names)
    laws = {"beta": "1/5", "mgl": [f"1/{k + 2}" for k in range(size - 1)], "alpha": [f"1/{k + 1}" for k in range(size)]}
    kind = random.choice(sorted(laws))
    return [{"members": names, kind: laws[kind]}] if size > 1 else []


def with_options(random, components, condition, causes):
    model = {"kind": "system", "components": components, random.choice(["up", "down"]): condition}
    if random.random() < 0.75:
        model |= {"crews": random.choice([1, 1, 2]), "repair_order": random.choice(["priority", "fifo", "shared"])}
    return model | {"fail_while_down": random.random() < 0.7} | ({"common_cause": causes} if causes else {})


def system(random):
    size = random.randint(1, 3)
    components = {f"g{i}": group(random, [4, 3, 2][size - 1]) for i in range(size)}
    names = list(components)
    tied = random.sample(names, random.randint(1, size))
    causes = common_cause(random, components, tied) if random.random() < 0.3 else []
    condition = gate(random, names) if size < 3 else gate(random, [gate(random, names[:2]), gate(random, names[1:])])
    return with_options(random, components, condition, causes)


def symmetric_system(random):
    """Copies of a block, perhaps with a part in common, and perhaps with one difference that breaks the symmetry."""
    copies, width = random.choice([(2, 1), (3, 1), (4, 1), (2, 2), (2, 2), (3, 2), (2, 3)])
    laws = [group(random, 2 if copies * width < 4 else 1, ("a", "a", "2*a"), ("b", "b", "3*b")) for _ in range(width)]
    blocks = [[f"x{i}_{j}" for j in range(width)] for i in range(copies)]
    components = {name: dict(law) for block in blocks for name, law in zip(block, laws, strict=True)}
    extra = ["y"] if random.random() < 0.5 else []
    components |= {name: group(random, 1) for name in extra}
    kinds, inside = ("and", "or", "atleast", "xor"), random.random() < 0.5
    outline = gate(random, [f"{{{j}}}" for j in range(width)] + extra * inside, kinds)
    condition = gate(random, [outline.format(*block) for block in blocks] + extra * (not inside), kinds)
    causes, twist = [], random.randrange(8)
    if twist == 0:
        causes = common_cause(random, components, random.sample(sorted(components), 2))
    elif twist == 1:
        causes = [cause for block in blocks for cause in common_cause(random, components, block)]
    elif twist == 2:
        causes = common_cause(random, components, [block[0] for block in blocks])
    elif twist == 3:
        components[blocks[0][0]]["failure"] = "7*a"
    elif twist == 4:
        condition = gate(random, [condition, gate(random, random.sample(sorted(components), 2))])
    listed = random.sample(sorted(components), len(components)) if random.random() < 0.4 else components
    return with_options(random, {name: components[name] for name in listed}, condition, causes)
