"""The cache that keeps compiled kernels on disk.

Numba's own has an index for each kernel, which two processes can overwrite under each other. Here each
compiled form is one file, named after all that it depends on, written at once and checked when read.
"""

import contextlib
import hashlib
import pickle
import re
import uuid
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from numba.core import caching, compiler, serialize
from numba.core.registry import cpu_target

from packing.kernels.folder import claimed, folders, own_folder

_KERNEL_IMPORT = re.compile(rb"^from (packing\.(?:kernels|space|rules|search)[\w.]*) import", re.MULTILINE)
_DIGEST_BYTES = hashlib.sha256().digest_size


class KernelCache(caching.NullCache):
    def __init__(self, function: Any) -> None:
        self._function = function

    def holds(self, sig: Any) -> bool:
        return self._read(sig) is not None

    def claim(self, sig: Any) -> contextlib.AbstractContextManager[object]:
        """Held while a form is compiled, so that other processes wait for it."""
        return claimed(own_folder() / self._name(sig))

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if (data := self._read(sig)) is None:
            return None
        target_context.refresh()
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(data))

    def save_overload(self, sig: Any, result: Any) -> None:
        data, file = serialize.dumps(result._reduce()), own_folder() / self._name(sig)
        draft = file.with_suffix(f".{uuid.uuid4().hex}")
        with contextlib.suppress(OSError):  # a full or read-only disk must not fail a solve
            try:
                file.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(hashlib.sha256(data).digest() + data)
                draft.replace(file)
            finally:
                draft.unlink(missing_ok=True)

    def _read(self, sig: Any) -> bytes | None:
        """None if the file is missing or damaged: the form is then compiled again."""
        for folder in folders():
            with contextlib.suppress(OSError):
                content = (folder / self._name(sig)).read_bytes()
                digest, data = content[:_DIGEST_BYTES], content[_DIGEST_BYTES:]
                if hashlib.sha256(data).digest() == digest:
                    return data
        return None

    def _name(self, sig: Any) -> str:
        function = self._function
        _, *processor = cpu_target.target_context.codegen().magic_tuple()  # the folder stands for the system
        form = (function.__module__, str(sig), processor, _sources(function.__module__))
        return f"{function.__name__}-{hashlib.sha256(repr(form).encode()).hexdigest()[:24]}.kernel"


@cache
def _sources(module: str) -> str:
    """A hash of a module and of the kernel modules that it imports, however indirectly.

    Numba alone would miss an edit to a callee in another file.
    """
    texts: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in texts:
            texts[name] = _source(name)
            waiting += [found.decode() for found in _KERNEL_IMPORT.findall(texts[name])]
    return hashlib.sha256(b"".join(sorted(texts.values()))).hexdigest()


@cache
def _source(module: str) -> bytes:
    return Path(str(import_module(module).__file__)).read_bytes()
