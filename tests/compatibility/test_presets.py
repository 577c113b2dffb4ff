"""A preset that a user kept with a release is still offered. Add files here; never edit the old ones."""

import shutil
from pathlib import Path

from app.document.dialect import Units
from app.document.own_presets import OwnPresets


def test_a_kept_vehicle_is_listed_whole_and_can_be_forgotten(tmp_path):
    presets = OwnPresets(Path(shutil.copytree(Path(__file__).parent / "presets", tmp_path / "presets")))
    (lorry,) = presets.listed(3, Units("cm", "kg"))
    assert (lorry.name, lorry.size, lorry.max_weight) == ("Our lorry", (730, 248, 250), 9700)
    assert [(axle.position, axle.max) for axle in lorry.axles] == [(-70, 7500), (480, 11500)]
    presets.forget(lorry)
    assert presets.listed(3, Units("cm", "kg")) == []
