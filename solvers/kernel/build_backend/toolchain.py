"""Choose a compiler for the Python that is running, and run it on every core."""

import os
import platform
import re
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

ZIG = "ziglang>=0.14,<0.18"
# Fused multiply-adds round differently, and every machine should give the same chances.
FLAGS = ("-O3", "-g0", "-DNDEBUG", "-fwrapv", "-ffp-contract=off", "-Wall", "-Wextra")
PROBE = """
#include <Python.h>
#include <stdatomic.h>
typedef char vector __attribute__((vector_size(16)));
PyMODINIT_FUNC PyInit_probe(void) { return PyLong_FromLong(__builtin_popcount(sizeof(vector))); }
"""


@dataclass(frozen=True)
class Toolchain:
    compiler: tuple[str, ...]
    compiling: tuple[str, ...]
    linking: tuple[str, ...]

    def build(self, sources: list[Path], output: Path, *, quiet: bool = False) -> Path:
        """Compile and link, beside `output`. Raise OSError or CalledProcessError on failure."""

        def run(*arguments: str | Path) -> None:
            command = [*self.compiler, *map(str, arguments)]
            if not quiet:
                print(shlex.join(command), flush=True)
            subprocess.run(command, check=True, capture_output=quiet)

        def compile_one(source: Path) -> None:
            run(*self.compiling, "-c", source, "-o", objects[source])

        output.parent.mkdir(parents=True, exist_ok=True)
        objects = {source: output.with_name(f"{n}.o") for n, source in enumerate(sources)}
        with ThreadPoolExecutor(_cores()) as pool:
            list(pool.map(compile_one, sorted(sources, key=effort, reverse=True)))
        run(*objects.values(), *self.linking, "-o", output)
        return output

    def works(self) -> bool:
        """Whether it makes an extension. A name on PATH may be a stub, or lack a C library."""
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.c")
            source.write_text(PROBE)
            try:
                self.build([source], Path(folder, "probe.so"), quiet=True)
            except (OSError, subprocess.CalledProcessError):
                return False
        return True


def effort(source: Path) -> int:
    """Rank a source by its time to compile: by its unrolled loops, then by its length."""
    texts: dict[Path, str] = {}
    waiting = [source.resolve()]
    while waiting:
        file = waiting.pop()
        if file not in texts and file.is_file():
            texts[file] = file.read_text("utf-8")
            headers = re.findall(r'"([\w./]+\.h)"', texts[file])
            waiting += [(file.parent / header).resolve() for header in headers]
    return sum(len(text) + 2000 * text.count("UNROLLED") for text in texts.values())


def installed() -> Toolchain | None:
    """The compiler that CC names, or else the first GCC or Clang that works.

    ``CC=ziglang`` asks for none, so that Zig is fetched.
    """
    named = _words(os.environ.get("CC"))
    if named == ("ziglang",):
        return None
    if named and Path(named[0]).stem.lower() != "cl":
        return _toolchain(named)
    if sysconfig.get_platform().startswith("win"):
        # MinGW's GCC passes the probe, and can then crash on the kernel's wide vectors.
        return None
    names = [_words(sysconfig.get_config_var("CC")), ("gcc",), ("clang",), ("cc",)]
    return next(filter(Toolchain.works, map(_toolchain, filter(None, names))), None)


def needs_zig() -> bool:
    """Whether a compiler is all that is missing, on a system for which PyPI has Zig."""
    has_headers = Path(sysconfig.get_path("include"), "Python.h").exists()
    return has_headers and _zig_target() is not None and installed() is None


def zig() -> Toolchain:
    spec = find_spec("ziglang")
    if not spec or not spec.origin:
        raise OSError("it needs Python's headers, and GCC, Clang or the ziglang package")
    return _toolchain((str(Path(spec.origin).with_name("zig")), "cc"))


def _toolchain(compiler: tuple[str, ...]) -> Toolchain:
    is_zig = any(Path(word).stem in ("zig", "ziglang") for word in compiler)
    includes = dict.fromkeys(sysconfig.get_path(name) for name in ("include", "platinclude"))
    both: list[str] = []
    compiling = [*FLAGS, *(f"-I{folder}" for folder in includes)]
    linking = ["-shared"]
    system = sysconfig.get_platform()
    if is_zig:
        # Left to itself, Zig would use every instruction of the processor that it runs on.
        both += ["-target", _zig_target() or "native", "-mcpu=baseline", "-fno-sanitize=all"]
        compiling.append("-Wno-unused-command-line-argument")
        # A link with no level is for debugging, and first builds a sanitizer's library.
        linking.append("-O2")
    if system.startswith("win"):
        # Python's headers define this only for MSVC, and take pointers for 32 bits without it.
        compiling.append("-DMS_WIN64=")
        free = "t" if sysconfig.get_config_var("Py_GIL_DISABLED") else ""
        compiling += ["-DPy_GIL_DISABLED=1"] if free else []
        library = f"python{sys.version_info.major}{sys.version_info.minor}{free}.lib"
        linking.append(str(Path(sys.base_prefix, "libs", library)))
        if not is_zig and "clang" not in compiler[0]:
            # GCC misaligns wide vectors on Windows' stack, and Python would not find its DLLs.
            compiling.append("-Wa,-muse-unaligned-vector-move")
            linking.append("-static")
    else:
        compiling += ["-fPIC", "-fvisibility=hidden"]
    if system.startswith("macosx"):
        linking += ["-undefined", "dynamic_lookup"]
        if not is_zig:
            both += [f"-mmacosx-version-min={_oldest_macos()}", *_apple_architectures()]
    cppflags, cflags, ldflags = (
        _words(os.environ.get(name)) for name in ("CPPFLAGS", "CFLAGS", "LDFLAGS")
    )
    return Toolchain(
        (*compiler, *both), (*compiling, *cppflags, *cflags), (*linking, *cflags, *ldflags)
    )


def _zig_target() -> str | None:
    system = sysconfig.get_platform()
    if system.startswith("win"):
        return {"win-amd64": "x86_64-windows-gnu", "win-arm64": "aarch64-windows-gnu"}.get(system)
    machine = platform.machine().replace("arm64", "aarch64")
    if machine not in ("x86_64", "aarch64") or sys.maxsize < 2**32:
        return None
    if system.startswith("macosx"):
        return f"{machine}-macos.{_oldest_macos()}"
    if system.startswith("linux"):
        is_glibc = platform.libc_ver()[0] == "glibc"
        return f"{machine}-linux-{'gnu.2.17' if is_glibc else 'musl'}"
    return None


def _oldest_macos() -> str:
    name = "MACOSX_DEPLOYMENT_TARGET"
    version = str(os.environ.get(name) or sysconfig.get_config_var(name) or "11")
    return version if "." in version else f"{version}.0"


def _apple_architectures() -> tuple[str, ...]:
    """Those that the wheel's name will promise."""
    name = sysconfig.get_platform().rpartition("-")[2]
    names = ("arm64", "x86_64") if name == "universal2" else (name,)
    return _words(os.environ.get("ARCHFLAGS")) or tuple(w for n in names for w in ("-arch", n))


def _words(text: str | None) -> tuple[str, ...]:
    """Split as a shell does. On Windows a backslash is part of a path."""
    text = text or ""
    return tuple(shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text))


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
