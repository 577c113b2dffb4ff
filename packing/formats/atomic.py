"""Writing a file so that a crash or a full disk leaves the old one whole."""

import os
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from packing.model.errors import InputError

# On Windows a virus scanner or indexer may hold a new file for a moment.
_RETRY_SECONDS = (0.05, 0.2, 0.5) if os.name == "nt" else ()


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """An empty temporary file, with the suffix of `path`, that takes its place if the block succeeds.

    A symbolic link is followed, and the old file's permissions are kept. A failure to write raises
    `InputError`.
    """
    given = Path(path)
    try:
        if given.is_dir():
            raise InputError(f"Cannot write {given}: it is a folder.")
        with _streamed(given) if given.exists() and not given.is_file() else _swapped(given) as temporary:
            yield temporary
    except OSError as error:
        raise InputError(f"Cannot write {given}: {error.strerror or error}.") from error


@contextmanager
def _swapped(given: Path) -> Iterator[Path]:
    target = Path(os.path.realpath(given))
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {given}: the folder {target.parent} does not exist.")
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError(f"Cannot write {given}: it is read-only.")
    temporary = target.with_name(f".orthopack-{secrets.token_hex(6)}{given.suffix[:16]}")
    # Unlike mkstemp, this gives a new file the user's usual permissions.
    temporary.touch(exist_ok=False)
    try:
        if target.exists():
            with suppress(OSError):  # FAT sticks and some shares have no permissions
                shutil.copymode(target, temporary)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        _replace(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def _streamed(device: Path) -> Iterator[Path]:
    """A pipe or a device such as /dev/null is written to, never replaced."""
    with tempfile.TemporaryDirectory() as folder:
        temporary = Path(folder, f"output{device.suffix}")
        temporary.touch()
        yield temporary
        device.write_bytes(temporary.read_bytes())


def _replace(temporary: Path, target: Path) -> None:
    for seconds in _RETRY_SECONDS:
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(seconds)
    try:
        temporary.replace(target)
    except PermissionError as error:  # Windows replaces no file that is open, and says only "denied"
        advice = "; if another program has it open, close it there"
        raise PermissionError(error.errno, f"{error.strerror}{advice}") from error
