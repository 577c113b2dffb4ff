"""The processors that the bundle holds compiled kernels for. Numba reads the choice when it loads."""

import platform
from collections.abc import Mapping

_V2 = ("cx16", "popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3")
_V3 = (*_V2, "avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave")
# LLVM's name for each, with the features that it needs. The fastest comes first.
_X86 = {"x86-64-v3": _V3, "x86-64-v2": _V2}
_ARM = {"generic": ("neon",)}


def suitable(features: Mapping[str, bool] | None = None) -> list[dict[str, str]]:
    """The environment variables of each set of kernels that this processor can run."""
    if platform.machine().lower() in ("arm64", "aarch64"):
        return [_variables(*each) for each in _ARM.items()]
    if features is None:
        from llvmlite.binding import get_host_cpu_features

        features = get_host_cpu_features()
    return [_variables(name, needs) for name, needs in _X86.items() if all(map(features.get, needs))]


def _variables(name: str, features: tuple[str, ...]) -> dict[str, str]:
    return {"NUMBA_CPU_NAME": name, "NUMBA_CPU_FEATURES": ",".join(f"+{each}" for each in features)}
