"""The C kernel, which serves the sweep, the chance and scoring, and the choice of its path."""

import os
import warnings

_VARIABLE = "MAHJONG_DEFICIENCY_KERNEL"


def _choose_kernel() -> str:
    wanted = os.environ.get(_VARIABLE, "").strip().lower()
    if wanted == "python":
        return wanted
    try:
        from mahjong_deficiency.solvers.kernel import _kernel
    except ImportError:
        warnings.warn(
            "mahjong-deficiency has no compiled kernel here, so a far slower Python sweep serves. "
            "Install it again with `pip install -v`, which shows why the build failed.",
            RuntimeWarning,
            stacklevel=1,
        )
        return "python"
    paths = _kernel.paths()
    if wanted and wanted not in paths:
        warnings.warn(
            f"{_VARIABLE}={wanted!r} is ignored; this processor runs {', '.join(paths)} or python.",
            RuntimeWarning,
            stacklevel=1,
        )
    chosen = wanted if wanted in paths else paths[0]
    _kernel.select(chosen)
    return chosen


#: The instruction set in use, or "python".
KERNEL = _choose_kernel()
