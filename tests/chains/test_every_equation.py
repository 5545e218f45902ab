"""Every equation that a derivation can print holds at values found without derive's solvers."""

import ast
import inspect
import itertools
import math
from fractions import Fraction
from pathlib import Path
from unittest import mock

import equations
import more_equations
import numpy
import pytest
import slow_chains
from scipy import integrate
from time_oracle import group, listed

import derive
from derive.analysis.explain import answer_steps, measure_steps, route_steps, steps
from derive.analysis.explain.ledger import Ledger
from derive.expressions.atoms import Measure

A, B, C, DELAY, T, S = 0.7, 1.9, 0.3, 0.4, 0.8, 1.3
VALUES = {"a": Fraction("0.7"), "b": Fraction("1.9"), "c": Fraction("0.3"), "T": Fraction("0.4"), "n": 7, "k": 3}
POINT = {name: float(number) for name, number in VALUES.items()} | {"t": T, "s": S}


def project(model):
    return derive.build({"parameters": {name: str(x) for name, x in VALUES.items()}, "models": {"m": model}})


def steps_of(model, measure, **options):
    return project(model).solve(f"m.{measure}", {"t": str(T)}, **options).steps


def indexed(letter, numbers):
    return {f"{letter}_{index}": float(number) for index, number in numbers}


def of_a_chain(moves, down, wanted):
    """The moves name their states 0, 1, ... in order, so that the derivation numbers them alike."""
    model = listed(moves, down, initial={0: "1"})
    slow = slow_chains.listed_chain(model, VALUES)
    states = sorted(slow.rates)
    ups, whole = [x for x in states if x not in down], equations.Dynamics(slow, states)
    known = POINT | equations.measures(slow) | indexed("pi", slow.long_run.items()) | indexed("m", slow.means.items())
    known |= {"[Q]": whole.generator, "[pi]": [known[f"pi_{x}"] for x in states]}
    known["[m]"] = [[known.get(f"m_{x}", 0)] for x in ups]
    for measure in wanted:
        shown = whole if measure.endswith("availability") else equations.Dynamics(slow, ups)
        equations.check(steps_of(model, measure), known | shown.symbols(S))
        if measure in ("availability", "mttf"):  # the classical derivation, which the compact lines may replace
            route = project(model)._solvers.at({}).route(Measure("m", measure))
            equations.check(route_steps.steps(route), known | shown.symbols(S))


def chains():
    pair = [(0, 1, "2*a"), (1, 0, "b"), (1, 2, "a"), (2, 1, "2*b")]
    in_time = ("unreliability", "hazard", "interval_availability")
    of_a_chain(pair, [2], ("availability", "failure_frequency", "mut", "ttf_variance", *in_time))
    of_a_chain([(0, 1, "a"), (0, 2, "b"), (2, 3, "a"), (3, 2, "c")], [1], ("availability", "mttf"))
    of_a_chain([(0, 1, "a"), (1, 2, "b")], [2], ("availability", "reliability"))
    of_a_chain([(0, 1, "1"), (1, 2, "2"), (2, 3, "3"), (3, 0, "5")], [3], ("point_availability",))


def long_chains():
    line = [(x, x + 1, "a") for x in range(15)]
    of_a_chain(line, [15], ("mttf", "reliability"))
    of_a_chain([*line, (15, 0, "b")], [15], ("availability",))


def large_groups():
    """Their formulas are left as sums of products."""
    for count, keys, crews in ((70, {}, 70), (110, {"crews": 2}, 2)):
        rates = {j: {j + 1: (count - j) * VALUES["a"], j - 1: min(j, crews) * VALUES["b"]} for j in range(count - 1)}
        stage = total = 0
        for j, row in rates.items():
            stage = (1 + row[j - 1] * stage) / row[j + 1]
            total += stage
        found = steps_of(group(count=count, need=2, failure="a", repair="b", **keys), "mttf")
        equations.check([x for x in found if x.kind in ("measure", "numbers")], POINT | {"m.mttf": float(total)})


def series():
    model = group(failure="a", repair="b")
    found = project(model).solve("leading(m.unavailability, a)").steps
    (approximate,) = (x for step in found if step.kind == "measure" for x in step.equations if x.relation == "approx")
    near = {"a": 1e-9, "b": B, "m.unavailability": 1e-9 / (1e-9 + B)}
    assert equations.value(approximate.right, near) / equations.value(approximate.left, near) == pytest.approx(1)


def dominant_terms():
    """So small an error takes a form that is long enough to have names of its own."""
    values = {"a": Fraction(1, 10**5), "b": Fraction(1), "c": Fraction(3, 10**5)}
    pair = {"count": 2, "failure": "(a + c)*(1 + b)/(2 + b)", "repair": "b"}
    voted = pair | {"count": 3, "need": 2, "repair": "b + a"}
    model = {"kind": "system", "components": {"x": pair, "y": voted}, "up": "x and y"}
    spec = {"parameters": {name: str(x) for name, x in values.items()}, "models": {"m": model}}
    found = derive.build(spec).solve("dominant(m.unavailability, 0.00001)").steps
    ((approximate, *lines),) = (step.equations for step in found if step.kind == "measure")
    known = {name: float(number) for name, number in values.items()}
    for line in lines:
        known[line.left.name] = equations.value(line.right, known)
    true = float(slow_chains.system_chain(model, values).measure("unavailability"))
    assert equations.value(approximate.right, known) == pytest.approx(true, rel=1e-5, abs=0)


def from_earlier_results():
    """Once A and ν have their equations, MUT cites them."""
    model, ledger = listed([(0, 1, "2*a"), (1, 0, "b"), (1, 2, "a"), (2, 1, "b")], [2], initial={0: "1"}), Ledger()
    ledger.stated |= {(Measure("m", name), "") for name in ("availability", "failure_frequency")}
    found = answer_steps.steps_of(project(model).solve("m.mut")._answer, ledger)
    known = POINT | equations.measures(slow_chains.listed_chain(model, VALUES))
    equations.check([step for step in found if step.kind == "measure"], known)


def any_size():
    count, need = VALUES["n"], VALUES["k"]
    laws = [
        ({"need": "k", "repair": "b", "crews": 2}, need, lambda j: (count - j) * A, lambda j: min(j, 2) * B),
        ({"need": 1, "repair": "b"}, 1, lambda j: (count - j) * A, lambda j: j * B),
        ({"need": "k"}, need, lambda j: (count - j) * A, lambda j: 0),
        (
            {"need": "k", "repair": "b", "standby": "cold", "crews": 1},
            need,
            lambda j: min(need, count - j) * A,
            lambda j: B,
        ),
    ]
    for keys, needed, birth, death in laws:
        rates = {j: {j + 1: Fraction(birth(j))} if j < count else {} for j in range(count + 1)}
        for j in range(1, count + 1):
            rates[j][j - 1] = Fraction(death(j))
        slow = slow_chains.SlowChain(rates, {0: 1}, range(count - needed + 1, count + 1))
        known = POINT | equations.measures(slow) | {"b()": birth, "d()": death}
        known["w()"] = lambda j, slow=slow: float(slow.long_run[j] / slow.long_run[0])
        known["tau()"] = lambda j, slow=slow: float(slow.means[j] - slow.means.get(j + 1, 0))
        for measure in ("mttf", "ttf_variance", *(("unavailability", "mut") if death(1) else ())):
            found = steps_of(
                group(count="n", failure="a", **keys), measure, general=["n"] if needed == 1 else ["n", "k"]
            )
            for j in (1, 3):
                equations.check(found, known | {"j": j})
    lasts = math.exp(-A * T)
    works = sum(math.comb(count, j) * lasts**j * (1 - lasts) ** (count - j) for j in range(need, count + 1))
    found = steps_of(group(count="n", need="k", failure="a"), "reliability", general=["n", "k"])
    equations.check(found, POINT | {"m.reliability": works})


def chance(event, failing):
    """Of an event in the set of failed components, which fail independently."""
    total = 0
    for pattern in itertools.product((False, True), repeat=len(failing)):
        state = list(zip(failing.items(), pattern, strict=True))
        if event({name for (name, _), has_failed in state if has_failed}):
            total += math.prod(q if has_failed else 1 - q for (_, q), has_failed in state)
    return total


def system(up, x, y, z, **keys):
    return {"kind": "system", "components": {"x": x, "y": y, "z": z}, "up": up, **keys}


def two_of_three(failed):
    return len(failed) < 2


def x_or_both(failed):
    return "x" not in failed or failed == {"x"}


def independent_units():
    rates = {"x": ("a", "b"), "y": ("c", "b"), "z": ("a", "c")}
    parts = [{"failure": failure, "repair": repair} for failure, repair in rates.values()]
    q = {name: POINT[failure] / (POINT[failure] + POINT[repair]) for name, (failure, repair) in rates.items()}
    known = POINT | indexed("q", q.items()) | indexed("p", ((name, 1 - x) for name, x in q.items()))
    known |= indexed("nu", ((name, (1 - q[name]) * POINT[rates[name][0]]) for name in q))
    overlapping = 1 - math.prod(1 - (1 - q[one]) * (1 - q[other]) for one, other in ("xy", "xz", "yz"))
    for up, is_up in (("(x and y) or (x and z) or (y and z)", two_of_three), ("x or (y and z)", x_or_both)):
        model = system(up, *parts)
        here = known | equations.measures(slow_chains.system_chain(model, VALUES))
        here |= {"P_ind": overlapping, "Delta": overlapping - here["m.availability"]}
        for measure in ("availability", "unavailability", "mut"):
            equations.check(steps_of(model, measure), here, is_up, "xyz")


def like_units():
    """They share a symbol. A formula that is too long to show leaves its definition."""
    model = system("x or (y and z)", {"failure": "c"}, {"failure": "a"}, {"failure": "a"})
    known = POINT | equations.measures(slow_chains.system_chain(model, VALUES))
    for name, rate in zip("xyz", (C, A, A), strict=True):
        known[f"R_{name}()"] = lambda time, rate=rate: math.exp(-rate * time)
    equations.check(steps_of(model, "reliability"), known, x_or_both, "xyz")
    with mock.patch.object(measure_steps, "LONGEST_FORMULA_SHOWN", 0):
        equations.check(steps_of(model, "mttf"), known | {"alpha": 0.6}, x_or_both, "xyz")


def importance():
    model = system("x or (y and z)", {"fails": "a"}, {"fails": "c"}, {"fails": "T"})
    q = {"x": A, "y": C, "z": DELAY}
    down, failed, working = (chance(lambda lost: not x_or_both(lost), q | {"y": own}) for own in (C, 1, 0))
    known = POINT | {"Q": down, "Q_1": failed, "Q_0": working, "Q_c": C, "Q_cut": A * C}
    expected = {
        "birnbaum": failed - working,
        "criticality": 1 - working / down,
        "fussell_vesely": A * C / down,
        "raw": failed / down,
        "rrw": down / working,
    }
    for name, number in expected.items():
        equations.check(steps_of(model, f"{name}(y)"), known | {f"m.{name}": number}, x_or_both, "xyz")
    # The fraction is too long for a formula, which leaves the definition.
    tiny = system("x or (y and z)", {"fails": "0.7"}, {"fails": "0.3"}, {"fails": "0.4 + 10^(-200)"})
    equations.check(steps_of(tiny, "raw(y)"), known | {"m.raw": failed / down}, x_or_both, "xyz")


def integrals():
    for law, shape in (({"failure": "a"}, 1), ({"works": "exp(-a*t^2)"}, 2)):

        def lasts(time, shape=shape):
            return math.exp(-A * time**shape)

        def works(time, lasts=lasts):
            return chance(x_or_both, dict.fromkeys("xyz", 1 - lasts(time)))

        mean = integrate.quad(works, 0, math.inf)[0]
        known = POINT | {"m.reliability": works, "m.point_availability": works, "m.mttf": mean}
        known["m.ttf_variance"] = 2 * integrate.quad(lambda time: time * works(time), 0, math.inf)[0] - mean**2
        known["m.hazard"] = (works(T - 1e-5) - works(T + 1e-5)) / 2e-5 / works(T)
        known["m.interval_availability"] = integrate.quad(works, 0, T)[0] / T
        known |= {
            "R_1()": lasts,
            "p()": lasts,
            "m": 2,
            "kappa": 1.5,
            "alpha": 0.6,
        }  # the letters of the rule for one term
        for measure in ("mttf", "ttf_variance", "hazard", *(("interval_availability",) if shape == 1 else ())):
            equations.check(steps_of(system("x or (y and z)", law, law, law), measure), known, x_or_both, "xyz")


def cases():
    """With z drawn once, x and y are in parallel or x is alone. Both wait for one crew."""
    unit, crew = {"failure": "a", "repair": "b"}, {"crews": 1, "repair_order": "shared"}
    model = system("x or (y and z)", unit, unit, {"fails": "c"}, **crew)
    pairs = [{"kind": "system", "components": {"x": unit, "y": unit}, "up": up, **crew} for up in ("x or y", "x")]
    with_z, without = (float(slow_chains.system_chain(pair, VALUES).measure("mttf")) for pair in pairs)
    found = steps_of(model, "mttf")
    own = [
        step for step in found if step.kind == "condition" or str(step.equations and step.equations[0].left) == "m.mttf"
    ]
    equations.check([*own, *found[-2:]], POINT | {"m.mttf": (1 - C) * with_z + C * without}, x_or_both, "xyz")


def network():
    links = {"x": {"between": ["S", "E"]}, "y": {"between": ["S", "M"]}, "z": {"between": ["M", "E"]}}
    model = {"kind": "network", "links": links, "every_link": {"fails": "c"}, "sources": ["S"], "sinks": ["E"]}
    known = POINT | {"m.availability": chance(x_or_both, dict.fromkeys("xyz", C)), "p": 1 - C}
    equations.check(steps_of(model, "availability"), known, x_or_both, "xyz")


def semi_markov():
    moves = [(0, 1, "a"), (1, 0, {"after": "T"}), (1, 2, "b"), (2, 0, {"after": "c"})]
    lasts = math.exp(-B * DELAY)
    jumps = numpy.array([[0, 1, 0], [lasts, 0, 1 - lasts], [1, 0, 0]])
    stays = numpy.array([1 / A, integrate.quad(lambda time: math.exp(-B * time), 0, DELAY)[0], C])
    visits = numpy.linalg.matrix_power((jumps + numpy.eye(3)) / 2, 400)[0]
    shares, means = visits * stays / (visits @ stays), numpy.linalg.solve(numpy.eye(2) - jumps[:2, :2], stays[:2])
    known = POINT | {
        "[P]": jumps,
        "[P_U]": jumps[:2, :2],
        "[nu]": visits,
        "[m]": means[:, None],
        "[q]": stays[:2, None],
    }
    for letter, numbers in (("q", stays), ("nu", visits), ("pi", shares), ("m", means)):
        known |= indexed(letter, enumerate(numbers))
    known |= {"m.availability": 1 - shares[2], "m.failure_frequency": shares[2] / C, "m.mttf": means[0]}
    for measure in ("availability", "failure_frequency", "mttf"):
        equations.check(steps_of(listed(moves, [2], "semi-markov"), measure), known)
    racing = listed([(0, 1, {"after": "T"}), (0, 2, {"after": "c"}), (1, 0, "a"), (2, 0, "b")], [1, 2], "semi-markov")
    for delay, share in (("0.1", 0.1 / (0.1 + 1 / A)), ("0.4", C / (C + 1 / B))):
        found = project(racing).solve("m.availability", {"T": delay}).steps
        equations.check(found, POINT | {"T": float(delay), "m.availability": share})


ROUTES = (
    chains,
    long_chains,
    large_groups,
    series,
    dominant_terms,
    from_earlier_results,
    any_size,
    independent_units,
    like_units,
    importance,
    integrals,
    cases,
    network,
    semi_markov,
    *more_equations.ROUTES,
)


@pytest.fixture(scope="module")
def reached():
    """For each of the routes that has been run, the lines at which its equations were written."""
    return {}


def run(route, reached, monkeypatch):
    if route not in reached:
        lines, make = set(), steps.Equation.__init__

        def recording(*arguments, **keywords):
            caller = inspect.currentframe().f_back
            lines.add((Path(caller.f_code.co_filename).name, caller.f_lineno))
            make(*arguments, **keywords)

        with monkeypatch.context() as patch:
            patch.setattr(steps.Equation, "__init__", recording)
            route()
        reached[route] = lines
    return reached[route]


@pytest.mark.parametrize("route", ROUTES)
def test_equations_hold(route, reached, monkeypatch):
    assert run(route, reached, monkeypatch)


def test_no_equation_is_left_out(reached, monkeypatch):
    written = {
        (path.name, node.lineno)
        for path in Path(steps.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Equation"
    }
    assert not written.difference(*(run(route, reached, monkeypatch) for route in ROUTES))
