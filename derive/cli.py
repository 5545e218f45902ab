"""The `derive` command."""

import errno
import gc
import importlib
import os
import signal
import sys

import click

from derive import __version__
from derive.errors import DeriveError

# Each is `command` in the module of that name under derive.commands.
_COMMANDS = ("init", "check", "solve", "cuts", "verify", "compare", "report", "export", "schema")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"derive.commands.{cmd_name}").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="derive")
def commands() -> None:
    """Closed-form reliability and availability from a short spec.

    Exit status: 0 done; 1 a claim fails or is undecided; 2 bad input; 3 a limit was reached.
    """


def main() -> None:
    """The entry point of the installed command."""
    # Python would see Ctrl-C only after a long call into flint returns. Output is replaced atomically, so just stop.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            # Windows would give a file or a pipe its local code page, which lacks most letters.
            reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    # Most objects come from imports and live to the end. Sweeping them often, and freeing them at exit, would each
    # add a fifth to a short run.
    gc.set_threshold(200_000, 20, 100)
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def run(arguments: list[str]) -> int:
    """Run one command and return its exit status."""
    try:
        return int(commands.main(arguments, "derive", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        return 130
    except DeriveError as error:
        click.echo(f"{error}" if error.location else f"derive: {error}", err=True)
        return error.exit_status
    except (RecursionError, MemoryError) as error:
        cause = "is nested too deeply" if isinstance(error, RecursionError) else "needs more memory than there is"
        click.echo(f"derive: the work {cause}\n  Simplify the model, or ask for values alone with --numeric.", err=True)
        return 3
    except OSError as error:
        # To Windows, a write to a closed pipe is an invalid argument.
        closed = errno.EINVAL if sys.platform == "win32" else errno.EPIPE
        if error.filename or error.errno not in (errno.EPIPE, closed):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
