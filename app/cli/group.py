"""What all commands share: how the first argument is read, and how a failure ends."""

import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NoReturn

import click

from packing import InputError
from packing.formats.tables import TableNote

from .output import Status, say


class Orthopack(click.Group):
    """A first argument that is a file, not a command, goes to the `default` command."""

    def __init__(self, *args: Any, default: click.Command, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._default = default

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        first = args[0]
        if first in self.commands or first.startswith("-"):
            return super().resolve_command(ctx, args)
        if first.isalpha() and not Path(first).exists():
            similar = get_close_matches(first, self.commands, 1)
            hint = f" Did you mean {similar[0]}?" if similar else ""
            ctx.fail(f'"{first}" is neither a command nor a file.{hint}')
        return "", self._default, args

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # A name in any script, on any console. Windows would write a file in its old code page.
                in_code_page = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
                stream.reconfigure(encoding="utf-8" if in_code_page else None, errors="replace")
        with _plain_endings():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _plain_endings(), warnings.catch_warnings():
            warnings.simplefilter("default", TableNote)
            warnings.showwarning = lambda message, *_, **__: say(f"Note: {message}")
            return super().invoke(ctx)


@contextmanager
def _plain_endings() -> Iterator[None]:
    """One message and the right status. Left to itself, click ends most failures with 1, "invalid plan"."""
    try:
        yield
    except (click.ClickException, click.exceptions.Exit):
        raise
    except InputError as error:
        _end(Status.BAD_INPUT, f"Error: {error}")
    except BrokenPipeError:
        _drop_unwritten_output()
        sys.exit(Status.PIPE_CLOSED)
    except OSError as error:
        _drop_unwritten_output()
        _end(Status.BAD_INPUT, f"Error: {error.filename or 'cannot go on'}: {error.strerror or error}.")
    except (KeyboardInterrupt, click.Abort):
        _end(Status.INTERRUPTED, "Interrupted.")
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        _end(
            Status.FAULT,
            f"Error: Orthopack itself failed, with {type(error).__name__}: {error}\n"
            "Set PYTHONDEVMODE=1 and run it again to see where.",
        )


def _end(status: Status, message: str) -> NoReturn:
    say(message)
    sys.exit(status)


def _drop_unwritten_output() -> None:
    """Python flushes standard output on its way out, and would print the same failure again."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
