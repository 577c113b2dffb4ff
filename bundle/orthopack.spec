# PyInstaller's recipe, which `build.py` runs. It makes a folder, not one file: that starts sooner, and
# lets a user replace Qt, as its licence demands.
import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
sys.path.append(str(ROOT))  # last, so that `packing` is the installed one

from bundle import build, contents, notices

found = Analysis(
    [str(ROOT / "bundle/entry.py")],
    hiddenimports=[name for ours in ("orthopack", "instance_library", "packing") for name in collect_submodules(ours)],
    datas=[*contents.engine(), *collect_data_files("orthopack"), *copy_metadata("numba")],
    excludes=contents.UNUSED_MODULES,
    module_collection_mode={"packing": "py"},
)
binaries, datas = ([entry for entry in table if contents.is_wanted(*entry)] for table in (found.binaries, found.datas))
notice = build.WORK / "NOTICES.txt"
notice.write_text(notices.text(source for _, source, _ in [*found.pure, *binaries, *datas] if source), "utf-8")

modules, icon = PYZ(found.pure), contents.icon()


def program(name, console):
    return EXE(
        modules, found.scripts, name=name, console=console, exclude_binaries=True, upx=False,
        icon=None if sys.platform == "linux" else icon,
    )


programs = [program("orthopack", console=True)]
if sys.platform != "linux":
    programs.append(program("orthopack-window", console=False))
folder = COLLECT(*programs, binaries, datas, name="orthopack", upx=False)
shutil.copy(notice, build.DIST / "orthopack")
if sys.platform == "darwin":
    BUNDLE(
        folder, [(notice.name, str(notice), "DATA")], name="Orthopack.app", icon=icon, version=build.__version__,
        info_plist={"CFBundleExecutable": "orthopack-window", "LSBackgroundOnly": False},
    )
