"""The output file, which is also the record of what is done."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NoReturn

from filelock import FileLock, Timeout

from packing import InputError, Solution
from packing.formats import document, json_text

from .solving import Job, Outcome, failed, solve_order, solved
from .spool import Spool


@contextmanager
def open_journal(path: Path) -> Iterator[BinaryIO]:
    """The output, for reading and appending, by one run at a time."""
    if not path.parent.is_dir() or (path.exists() and not path.is_file()):
        raise InputError(f"Cannot write {path}: it must be a file in a folder that exists.")
    try:
        path.open("ab").close()  # the lock would report some failures to write as a wait
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    marker = Path(f"{path.resolve()}.lock")
    try:
        lock = FileLock(marker).acquire(timeout=0)
    except Timeout:
        raise InputError(f"Another run is writing {path}.") from None
    try:
        with lock, path.open("a+b") as file:
            yield file
    finally:
        with suppress(OSError):
            marker.unlink()


def earlier_outcomes(file: BinaryIO, job: Job, spool: Spool) -> Iterator[Outcome]:
    """The lines of an earlier run, whose orders are marked done. A torn last line is then cut off.

    If the lines belong to other input, this raises `InputError` and the file stays as it is.
    """
    file.seek(0)
    whole, vouched, first_failure = 0, False, None
    for number, line in enumerate(file, 1):
        outcome = _read_line(file, line, job.fingerprint) if line.endswith(b"\n") else None
        if outcome is None:
            # A power cut can leave zeros where the last write was due.
            if not _is_torn(line.rstrip(b"\0\n"), job.fingerprint, spool) or file.read(1):
                _refuse(file, f"line {number} is no line of a batch")
            break
        if not spool.mark_done(outcome.id):
            _refuse(
                file, f'the order "{outcome.id}" on line {number} is not in this input, or is there twice'
            )
        vouched |= not outcome.error
        first_failure = first_failure or (outcome if outcome.error else None)
        whole += len(line)
        yield outcome
    # An error's line has no fingerprint. With nothing else to go by, the same order must fail the same way.
    if first_failure and not vouched:
        again = solve_order(job, spool.get(first_failure.id))
        if again.error != first_failure.error:
            _refuse(file, "it was written for different input")
    file.truncate(whole)
    file.seek(whole)


def _is_torn(text: bytes, fingerprint: str, spool: Spool) -> bool:
    """Whether this run could have written a line that begins so. Anything else is someone's file."""
    for name in spool.names():
        for keys, end in (({"batch": fingerprint}, "}"), ({"error": ""}, '"}')):
            start = json_text.inline({"order": name, **keys}).removesuffix(end).encode()
            if start.startswith(text) or text.startswith(start):
                return True
    return not text


def _read_line(file: BinaryIO, line: bytes, fingerprint: str) -> Outcome | None:
    try:
        data = json_text.parse(line.decode())
        if not isinstance(data, dict) or not isinstance(data.get("order"), str | int):
            return None
        if "error" in data:
            return failed(data["order"], str(data["error"]))
        solution = document.from_data(data)
    except (InputError, UnicodeError):
        return None
    if data.get("batch") != fingerprint or not isinstance(solution, Solution):
        _refuse(file, "it was written for different input")
    return solved(data["order"], line, solution)


def _refuse(file: BinaryIO, reason: str) -> NoReturn:
    raise InputError(f"Cannot go on with {file.name}: {reason}. Delete it, or name another output.")
