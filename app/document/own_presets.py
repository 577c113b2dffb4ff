"""The container presets that a user keeps, as one small Orthopack document each."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import packing
from packing import ContainerType, InputError, Problem
from packing.model.units import convert_problem

from .dialect import Units


class OwnPresets:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def listed(self, dimension: int, units: Units) -> list[ContainerType]:
        """Those that can be used in this dimension and these units."""
        found = []
        for file in self._folder.glob("*.json"):
            with suppress(InputError):
                kept = packing.read(file)
                if kept.dimension == dimension:
                    found.append(convert_problem(kept, *units).containers[0])
        return sorted(found, key=lambda container: container.name.casefold())

    def keep(self, container: ContainerType, units: Units) -> None:
        """It replaces a preset of the same name and dimension."""
        problem = Problem(
            [replace(container, count="auto")],
            (),
            objective="strip" if None in container.size else "bins",
            unit=units.length,
            weight_unit=units.weight,
        )
        with suppress(OSError):  # writing names the cause
            self._folder.mkdir(parents=True, exist_ok=True)
        packing.write(problem, self._file(container))

    def forget(self, container: ContainerType) -> None:
        self._file(container).unlink(missing_ok=True)

    def _file(self, container: ContainerType) -> Path:
        # A name may hold characters that a file's name may not.
        digest = hashlib.sha256(container.name.encode()).hexdigest()[:16]
        return self._folder / f"{len(container.size)}d-{digest}.json"
