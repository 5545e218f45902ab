"""Systems whose components have general laws."""

from derive.analysis.route import Question, Route


def offer(question: Question) -> Route | None:
    """The route, or None if there is none."""
    return None
