"""Rewards and frequencies of models that are, or become, Markov chains."""

from derive.analysis.route import Question, Route


def offer(question: Question) -> Route | None:
    """The route, or None if there is none."""
    return None
