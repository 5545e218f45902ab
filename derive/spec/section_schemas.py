"""The keys of claims, comparisons, requirements and the report.

They stand apart from their readers so that every command can check them without the time it takes to import those.
"""

from derive.spec import schema

INTERVAL = schema.record(
    {
        "order": schema.list_of(schema.text(), "The options, best first."),
        "to": schema.text("Where this order ends, as printed. The last interval has none."),
    },
    ("order",),
)
_ROWS = schema.list_of(schema.list_of(schema.text()))
CLAIM = schema.record(
    {
        "of": schema.text("What the claim is about: an expression, a condition, or the model of a printed matrix."),
        "equals": schema.text("A formula or condition in the plain language."),
        "latex": schema.text("A formula or condition as the paper prints it."),
        "printed": schema.text("A number, or a sum of exponentials, that is right to its printed digits."),
        "approx": schema.text("A formula whose ratio to the true one tends to 1."),
        "small": schema.text("The parameter or defined ratio that tends to 0."),
        "within": schema.text("The most that an approximation may be off at the spec's values, such as 1%."),
        "holds": schema.text("Comparisons that are true for all parameters in range, or 'at' a point."),
        "generator": schema.either("A generator matrix: rows, or LaTeX.", _ROWS, schema.text()),
        "kolmogorov": schema.one_or_more(schema.text(), "Differential equations in LaTeX."),
        "states": schema.list_of(schema.text(), "The model's states in the paper's order."),
        "absorbing": schema.flag("Whether the paper's chain stops in its down states."),
        "ranking": schema.list_of(INTERVAL, "The printed order of the options on each interval."),
        "options": schema.named(schema.text(), "What a ranking compares; higher is better."),
        "vary": schema.named(schema.list_of(schema.text()), "The [low, high] over which a parameter runs."),
        "at": schema.named(schema.text(), "Values of parameters."),
        "for": schema.named(schema.one_or_more(schema.text()), "A family, such as k: 1..6."),
        "where": schema.named(schema.text(), "The claim's own names; in LaTeX if the claim is."),
        "source": schema.text("Where the statement is printed."),
        "equation": schema.text("Its number there."),
        "note": schema.text("How it was read."),
        "expect": schema.choice("'fails' marks a known erratum.", "holds", "fails"),
    }
)

_AT = schema.named(schema.text(), "Values in place of the parameters' own.")
_ENDS = schema.either("[low, high], or low..high", schema.list_of(schema.text()), schema.text(), {"type": "null"})


def _ranges(description: str) -> schema.Schema:
    return schema.either(description, schema.text(), schema.named(_ENDS))


COMPARISON = schema.record(
    {
        "about": schema.text("A heading for the comparison."),
        "options": schema.named(schema.text(), "The expressions to rank, by name."),
        "vary": _ranges("The parameter to rank along. A second one gives a map of the winners."),
        "at": _AT,
        "better": schema.choice("Which values win. Default: higher.", "higher", "lower"),
    },
    ("options", "vary"),
)

OPTION = schema.record(
    {
        "about": schema.text("What the option is."),
        "model": schema.text("The model that 'option' stands for. Default: the one with the option's name."),
        "cost": schema.text("An expression."),
        "at": _AT,
    }
)
_CONDITION = schema.text("Such as pair.availability >= 0.9999, or option.mttf >= 10 years.")
REQUIREMENT_SET = schema.record(
    {
        "about": schema.text("A heading for the requirements."),
        "require": schema.either("One condition, or several by name.", _CONDITION, schema.named(_CONDITION)),
        "options": schema.either(
            "The candidates: a list of models, or each with its cost.",
            schema.list_of(schema.text()),
            schema.named(schema.either("", schema.text(), {"type": "null"}, OPTION)),
        ),
        "find": _ranges("The parameter whose threshold, or the size whose least value, is wanted."),
        "at": _AT,
    },
    ("require",),
)

_EXPRESSIONS = schema.either(
    "Expressions, or a mapping of labels to expressions.",
    schema.one_or_more(schema.text()),
    schema.named(schema.text()),
)
ITEM_OPTIONS = {
    "id": schema.text("A name for [@id] in prose."),
    "caption": schema.text(),
    "at": schema.named(schema.text(), "Values that differ from the spec's."),
    "general": schema.one_or_more(schema.text(), "Sizes that stay symbols."),
    "detail": schema.choice("Default: full.", "brief", "full"),
    "name": schema.text("The left side of an equation, as $maths$, or the heading of a table's first column."),
    "show": schema.choice("What the cells or the equation hold.", "value", "formula", "both"),
    "vary": schema.named(schema.one_or_more(schema.text()), "One parameter: a table's rows, or a plot's [low, high]."),
    "for": schema.named(schema.one_or_more(schema.text()), "One parameter: a curve or column for each value."),
    "digits": schema.text("Significant digits."),
    "scale": schema.choice(
        "Of the vertical axis; complement is 1 - y on a log scale.", "auto", "linear", "log", "complement"
    ),
    "x_scale": schema.choice("Of the horizontal axis.", "auto", "linear", "log"),
    "y_label": schema.text(),
    "levels": schema.named(schema.text(), "Horizontal lines: labels with their heights."),
}
# Each kind of item: the shape of its own key, and its options.
ITEM_KINDS: dict[str, tuple[schema.Schema, tuple[str, ...]]] = {
    "heading": (schema.text(), ("id",)),
    "subheading": (schema.text(), ("id",)),
    "text": (schema.text("Prose, with $maths$, {{live values}} and [@references]."), ()),
    "list": (schema.list_of(schema.text(), "Bulleted prose."), ()),
    "notation": (schema.flag("The table of symbols."), ("id",)),
    "model": (schema.text("A model's assumptions and diagram."), ("id", "at")),
    "derive": (schema.one_or_more(schema.text(), "Expressions to derive."), ("id", "at", "general", "detail")),
    "equation": (schema.text("An expression to show in closed form."), ("id", "at", "general", "name", "show")),
    "table": (_EXPRESSIONS, ("id", "caption", "at", "vary", "for", "show", "digits", "name")),
    "plot": (_EXPRESSIONS, ("id", "caption", "at", "vary", "for", "scale", "x_scale", "y_label", "levels")),
    "importance": (schema.text("A system whose components are ranked."), ("id", "at")),
    "matters": (schema.one_or_more(schema.text(), "Expressions whose ways of failing and parameters are ranked."), ()),
    "audit": (schema.one_or_more(schema.text(), "Claims, or 'all'."), ("id", "detail")),
    "comparison": (schema.text("The name of a comparison."), ("id", "detail")),
    "requirements": (schema.text("The name of a requirement set."), ("id", "detail")),
}
ITEMS = {
    kind: schema.record({kind: own, **{key: ITEM_OPTIONS[key] for key in keys}}, (kind,))
    for kind, (own, keys) in ITEM_KINDS.items()
}
_CONTENT = schema.list_of(schema.either("", schema.choice("", "notation"), *ITEMS.values()), "The document, in order.")
REPORT_SETTINGS = schema.record(
    {
        "columns": {"enum": [1, 2]},
        "digits": schema.text("Significant digits of the numbers. Default: 6."),
        "sources": schema.named(schema.text(), "The list of sources; cite one with [@key]."),
        "content": _CONTENT,
    }
)

SECTIONS = {
    "claims": schema.named(CLAIM, "Printed statements to check against the models."),
    "comparisons": schema.named(COMPARISON, "Rankings of options along a parameter."),
    "requirements": schema.named(schema.either("", _CONDITION, REQUIREMENT_SET), "Conditions that a design must meet."),
    "report": schema.either("The layout of the report.", REPORT_SETTINGS, _CONTENT),
    "abstract": schema.text("Prose, with $maths$ and {{live values}}."),
}
