"""The numbers of sections, equations, tables, figures and sources, for the formats that have no engine to count."""

from collections import Counter
from string import ascii_uppercase

from derive.report import document as doc
from derive.report.writers.source import References

BRACKETS: dict[doc.Target, tuple[str, str]] = {"equation": ("(", ")"), "source": ("[", "]")}


class Numbering(References):
    """Counts each kind through the whole document, as LaTeX does."""

    def __init__(self, document: doc.Document) -> None:
        super().__init__(document)
        self.sections = self._section_numbers()
        self.numbers = {
            self.identifier(block.label): self.sections[id(block)]
            for block in document.blocks
            if isinstance(block, doc.Heading) and block.label
        }
        counts: Counter[str] = Counter()
        for kind, identifier in sorted(set(self.targets.values()), key=lambda pair: int(pair[1].rpartition("-")[2])):
            counts[kind] += 1
            self.numbers.setdefault(identifier, str(counts[kind]))

    def number(self, label: str) -> str:
        """Without brackets."""
        return self.numbers[self.identifier(label)]

    def _section_numbers(self) -> dict[int, str]:
        """By the identity of the heading, since two may have the same words and no label."""
        numbers = {}
        section, subsection, is_lettered = 0, 0, False
        for heading in (block for block in self.document.blocks if isinstance(block, doc.Heading)):
            if self.starts_appendices(heading):
                section, is_lettered = 0, True
            section, subsection = (section + 1, 0) if heading.level == 1 else (section, subsection + 1)
            repeats, letter = divmod(section - 1, len(ascii_uppercase))
            first = ascii_uppercase[letter] * (repeats + 1) if is_lettered else str(section)
            numbers[id(heading)] = f"{first}.{subsection}" if subsection else first
        return numbers
