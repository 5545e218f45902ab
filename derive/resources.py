"""Where the shipped templates and example specs are: inside an installed wheel, or beside the package in a clone."""

from pathlib import Path


def folder(name: str) -> Path:
    """`templates` or `reports`."""
    package = Path(__file__).parent
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parent / name
