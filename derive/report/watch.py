"""The editing loop: build a report, wait until one of its inputs is saved, and build it again."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from derive import resources
from derive.spec import files

# Files are also compared this often, which catches a save that came just before the watcher started.
_RECHECK_MILLISECONDS = 500

Events = Callable[[set[Path]], Iterable[object]]


def folder_events(folders: set[Path]) -> Iterator[object]:
    """Yields when anything happens in the folders. Watching a file itself would lose it to a save by renaming."""
    import watchfiles

    return watchfiles.watch(
        *folders,
        watch_filter=None,
        recursive=False,
        rust_timeout=_RECHECK_MILLISECONDS,
        yield_on_timeout=True,
        ignore_permission_denied=True,
    )


def keep_building(build: Callable[[list[Path]], None], templates: Path | None, events: Events = folder_events) -> None:
    """Call `build` with the inputs that changed, at first none, until the events end.

    The inputs are the templates and whatever the last build read or looked for, so they follow the spec's imports.
    """
    changed: list[Path] = []
    while True:
        with files.recording() as stamps:
            stamps |= {path: files.stamp(path) for path in _template_files(templates)}
            build(changed)
        if not (changed := _next_change(stamps, templates, events)):
            return


def _next_change(stamps: dict[Path, files.Stamp], templates: Path | None, events: Events) -> list[Path]:
    def changed() -> list[Path]:
        paths = {*stamps, *_template_files(templates)}
        return sorted(path for path in paths if files.stamp(path) != stamps.get(path))

    if saved_meanwhile := changed():
        return saved_meanwhile
    folders = {next(filter(Path.is_dir, path.absolute().parents)) for path in stamps}
    return next(filter(None, (changed() for _ in events(folders))), [])


def _template_files(templates: Path | None) -> list[Path]:
    """Only those in the subfolders that the shipped templates have, since the report itself may lie beside them."""
    if templates is None:
        return []
    found = (path for kind in resources.folder("templates").iterdir() for path in (templates / kind.name).rglob("*"))
    return [path for path in found if path.is_file() and not path.name.startswith((".", "#"))]
