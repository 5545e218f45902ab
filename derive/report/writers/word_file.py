"""A document as a Word file: pandoc writes the content, and the templates give it styles, numbering and a page."""

import io
import json
import os
import re
import subprocess
import zipfile
from collections.abc import Sequence
from pathlib import Path

from derive.errors import BuildError
from derive.report.document import Document
from derive.report.writers.source import MARKER, render
from derive.report.writers.word_tree import word_tree

_EARLIEST_ZIP_DATE = "315532800"  # 1980, in place of the time of the build
_MATHS_SETTINGS = '<m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/><m:defJc m:val="left"/></m:mathPr>'
_FOOTER_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.footer+xml"
_FOOTER_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/footer"


def find_pandoc() -> str:
    """The program's path. Without it, the error says how to install it."""
    try:
        import pypandoc

        return str(pypandoc.get_pandoc_path())
    except (ImportError, OSError):
        hint = 'Install it with: pip install ".[word]" in the folder of derive, or pip install pypandoc-binary'
        raise BuildError("a Word file needs pandoc, which comes with the extra 'word'", hint=hint) from None


def word_file(document: Document, templates: Sequence[Path]) -> bytes:
    """The bytes of the .docx, which are the same at every build."""
    command = [find_pandoc(), "--from=json", "--to=docx", "--output=-", "--fail-if-warnings"]
    environment = os.environ | {"SOURCE_DATE_EPOCH": _EARLIEST_ZIP_DATE}
    tree = json.dumps(word_tree(document)).encode()
    done = subprocess.run(command, input=tree, capture_output=True, env=environment, check=False)
    if done.returncode:
        raise BuildError(f"pandoc could not write the Word file:\n{done.stderr.decode(errors='replace').strip()}")
    with zipfile.ZipFile(io.BytesIO(done.stdout)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    _restyle(parts, document, templates)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.comment = MARKER.encode()
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def is_as_written(path: Path) -> bool:
    """Whether derive wrote this file and nobody has saved it since: an editor drops the archive's comment."""
    return path.read_bytes().endswith(MARKER.encode())


def _restyle(parts: dict[str, bytes], document: Document, templates: Sequence[Path]) -> None:
    def template(name: str) -> str:
        return render(f"word/{name}.xml", templates, language=document.language.code)

    def edit(part: str, pattern: str, new: str, count: int = 1) -> None:
        parts[part] = re.sub(pattern, lambda _: new, parts[part].decode(), count=count, flags=re.DOTALL).encode()

    parts["word/styles.xml"], parts["word/footer.xml"] = template("styles").encode(), template("footer").encode()
    edit("word/numbering.xml", r"(?=<w:num )", template("numbering"))
    edit("word/document.xml", r"<w:sectPr\b.*</w:sectPr>|<w:sectPr ?/>", template("page"))
    # LibreOffice takes no alignment from a table's style.
    edit("word/document.xml", r"(?=<w:tblLayout)", '<w:jc w:val="center"/>', count=0)
    # Word would centre a formula that is alone in its cell. Displays have an alignment of their own.
    edit("word/settings.xml", "(?=<w:themeFontLang)", _MATHS_SETTINGS)
    edit("[Content_Types].xml", "(?=</Types>)", f'<Override PartName="/word/footer.xml" ContentType="{_FOOTER_TYPE}"/>')
    relation = f'<Relationship Id="footer" Type="{_FOOTER_RELATION}" Target="footer.xml"/>'
    edit("word/_rels/document.xml.rels", "(?=</Relationships>)", relation)
