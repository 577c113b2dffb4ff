"""Apply a function to many items, in local processes or on a Dask cluster, and outlive a worker's death."""

import gc
import logging
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from importlib import import_module
from itertools import islice
from typing import Any, NamedTuple

from packing import InputError

from .. import __version__
from ..installed import PACKAGE

# Items handed out for each worker: enough that none waits, few enough that memory stays flat.
_BACKLOG = 3
_CONNECT_SECONDS = 10
_MOST_ON_WINDOWS = 61  # processes in a pool
_UNTIL_EXIT = ExitStack()  # of a worker process

Watching = Callable[[], AbstractContextManager[object]]


class Lost(NamedTuple):
    """Stands for the result of an item that ends every worker that takes it."""

    item: Any


class Workers:
    """This process alone. Subclasses spread the work."""

    def count(self) -> int:
        return 1

    def map_unordered(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        """One result or `Lost` for each item, as it finishes. `items` is read only a little ahead."""
        return map(function, items)


@contextmanager
def open_workers(
    scheduler: str | None, processes: int = 1, watching: Watching = nullcontext
) -> Iterator[Workers]:
    """One of the local workers does all its work inside `watching()`."""
    if scheduler:
        with _connect(scheduler) as client:
            yield _Cluster(client, scheduler)
    elif processes > 1:
        workers = _Processes(processes)
        try:
            workers.warm_up(watching)
            yield workers
        finally:
            workers.close()
    else:
        with watching():
            yield Workers()


class _Pool(Workers):
    executor: Executor

    def map_unordered(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        waiting = iter(items)
        running: dict[Future[Any], Any] = {}
        while True:
            for item in islice(waiting, max(0, _BACKLOG * self.count() - len(running))):
                running[self._submit(function, item)] = item
            if not running:
                return
            for future in wait(running, 1, FIRST_COMPLETED).done:
                if future in running:
                    yield from self._finish(function, future, running)

    def _submit(self, function: Callable[[Any], Any], item: Any) -> Future[Any]:
        return self.executor.submit(function, item)

    def _finish(
        self, function: Callable[[Any], Any], future: Future[Any], running: dict[Future[Any], Any]
    ) -> Iterator[Any]:
        """Take `future` out of `running`, and any others that ended with it."""
        raise NotImplementedError


class _Processes(_Pool):
    def __init__(self, processes: int) -> None:
        self.processes = min(processes, _MOST_ON_WINDOWS) if sys.platform == "win32" else processes
        self._start()

    def count(self) -> int:
        return self.processes

    def close(self) -> None:
        self._alive.close()
        self.executor.shutdown(cancel_futures=True)

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        watched, self._alive = context.Pipe(duplex=False)
        self.executor = ProcessPoolExecutor(self.processes, context, _serve_while_open, (watched,))

    def warm_up(self, watching: Watching) -> None:
        """Start the processes and load the engine now, while the caller is still reading its input."""
        for number in range(self.processes):
            self.executor.submit(_warm_engine, nullcontext if number else watching)

    def _submit(self, function: Callable[[Any], Any], item: Any) -> Future[Any]:
        try:
            return super()._submit(function, item)
        except BrokenProcessPool as error:
            failed: Future[Any] = Future()
            failed.set_exception(error)
            return failed

    def _finish(
        self, function: Callable[[Any], Any], future: Future[Any], running: dict[Future[Any], Any]
    ) -> Iterator[Any]:
        if not isinstance(future.exception(), BrokenProcessPool):
            del running[future]
            yield future.result()
            return
        # One death breaks the whole pool. Each item that was under way is tried alone, to find the culprit.
        suspects = list(running.values())
        running.clear()
        self._restart()
        for item in suspects:
            try:
                yield self._submit(function, item).result()
            except BrokenProcessPool:
                self._restart()
                yield Lost(item)

    def _restart(self) -> None:
        self.close()
        self._start()


def _warm_engine(watching: Watching) -> None:
    _UNTIL_EXIT.enter_context(watching())
    import_module("packing.solving.session")
    gc.freeze()  # Numba's many objects would otherwise be walked at each full collection


def _serve_while_open(watched: Any) -> None:
    """End this worker when the pipe closes, as it does even if the parent is killed."""

    def watch() -> None:
        try:
            watched.recv()
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=watch, daemon=True).start()


class _Cluster(_Pool):
    """The scheduler itself gives a dead worker's tasks to another."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self.executor = client.get_executor(pure=False)

    def count(self) -> int:
        with self._reporting_loss():
            return max(1, sum(self.client.nthreads().values()))

    def _submit(self, function: Callable[[Any], Any], item: Any) -> Future[Any]:
        with self._reporting_loss():
            return super()._submit(function, item)

    def _finish(
        self, function: Callable[[Any], Any], future: Future[Any], running: dict[Future[Any], Any]
    ) -> Iterator[Any]:
        from distributed import KilledWorker

        item = running.pop(future)
        with self._reporting_loss():
            result = Lost(item) if isinstance(future.exception(), KilledWorker) else future.result()
        yield result

    @contextmanager
    def _reporting_loss(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self.client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise InputError(f"The scheduler at {self.address} was lost. Run the command again.") from None


@contextmanager
def _connect(address: str) -> Iterator[Any]:
    try:
        import dask.config
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "orthopack[cluster]"') from None
    # Its tracebacks about a lost connection would bury the one message that says so.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    if address.startswith("tls://") and not dask.config.get("distributed.comm.tls.ca-file"):
        raise InputError(
            f"{address} needs certificates. Name them in Dask's settings, under distributed.comm.tls."
        )
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"Cannot reach a scheduler at {address}: {error}") from None
    with client:
        try:
            versions = {client.run_on_scheduler(_version), *client.run(_version).values()}
        except ImportError:
            versions = {"none"}
        if versions != {__version__}:
            found = ", ".join(sorted(versions))
            raise InputError(
                f"The scheduler and every worker need Orthopack {__version__}, "
                f"as the package `{PACKAGE}`; found {found}."
            )
        if not client.nthreads():
            warnings.warn(f"The scheduler at {address} has no workers yet. Waiting for one.", stacklevel=1)
        yield client


def _version() -> str:
    return __version__
