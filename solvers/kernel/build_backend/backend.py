"""The build backend: setuptools, told where the packages are and how to compile the kernel.

It is part of the sdist, and is not installed.
"""

import hashlib
import os
import sys
from pathlib import Path
from subprocess import CalledProcessError
from typing import Any

from setuptools import Extension, build_meta, find_packages, setup
from setuptools.command.build_ext import build_ext

import toolchain

PACKAGE = "mahjong_deficiency"
FOLDERS = {PACKAGE: "api"} | {f"{PACKAGE}.{name}": name for name in ("graphs", "models", "solvers")}
KERNEL = Path("solvers/kernel")


class BuildKernel(build_ext):
    def build_extensions(self) -> None:
        (kernel,) = self.extensions
        output = Path(self.get_ext_fullpath(kernel.name))
        try:
            self._build([Path(source) for source in kernel.sources], output)
        except (OSError, CalledProcessError) as error:
            print(f"warning: no kernel was built, so Python will serve: {error}", file=sys.stderr)
            output.unlink(missing_ok=True)
            self.extensions = []

    def _build(self, sources: list[Path], output: Path) -> None:
        tools = toolchain.installed() or toolchain.zig()
        digest = hashlib.sha256(repr(tools).encode())
        for file in sorted(KERNEL.rglob("*.[ch]")):
            digest.update(os.fsencode(file) + file.read_bytes())
        # pip builds in the checkout, so the last install may have left this very kernel.
        folder = Path(self.build_temp, digest.hexdigest()[:12])
        built = folder / output.name
        if not built.exists():
            tools.build(sources, folder / "unfinished" / output.name).replace(built)
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_bytes(built.read_bytes())
        output.chmod(0o755)


class Backend(build_meta._BuildMetaBackend):
    def run_setup(self, setup_script: str = "") -> None:
        sources = sorted(source.as_posix() for source in KERNEL.rglob("*.c"))
        inner = [f"{top}.{name}" for top in FOLDERS for name in find_packages(FOLDERS[top])]
        setup(
            packages=[*FOLDERS, *inner],
            package_dir=FOLDERS,
            ext_modules=[Extension(f"{PACKAGE}.solvers.kernel._kernel", sources)],
            cmdclass={"build_ext": BuildKernel},
        )

    def get_requires_for_build_wheel(self, config_settings: Any = None) -> list[str]:
        return [toolchain.ZIG] if toolchain.needs_zig() else []


hooks = Backend()
