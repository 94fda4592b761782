"""Builds the C library, its plugins and the program, and bundles them in the package.

With MWU_PREFIX set, it bundles the mwu that is installed there instead.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from cffi import FFI
from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# An sdist carries the C source in a folder of its own.
SOURCE = HERE / "source" if (HERE / "source").is_dir() else HERE.parent
FOLDERS = ["bench", "conf", "docs", "engine", "examples", "oracles", "plugins", "tests"]
FILES = ["CONTRIBUTING.md", "Makefile.am", "NEWS", "README.md", "configure.ac", "mwu.pc.in"]
HEADERS = ["base", "options", "plugin", "extensions", "method", "mwu"]
LAYOUTS = ["bmatch", "flow", "game", "lp", "maxcut"]
MACROS = r"MWU_(API|BEGIN_DECLS|END_DECLS|PRINTF\(.*?\))"


def copy_source(to: Path) -> None:
    built = shutil.ignore_patterns("*.o", "*.lo", "*.la", ".libs", ".deps", ".dirstamp", "__py*")
    for name in FOLDERS:
        shutil.copytree(SOURCE / name, to / name, ignore=built)
    for name in FILES:
        shutil.copy(SOURCE / name, to)


def install(folder: Path) -> Path:
    """Builds and installs the C source within the folder, and returns the prefix."""
    copy_source(folder)
    (folder / "build-aux" / "m4").mkdir(parents=True)
    jobs = os.environ.get("JOBS", str(os.cpu_count()))
    options = ["-q", "--prefix=/usr", "--without-mpi", "--disable-dependency-tracking"]
    for command in (
        ["autoreconf", "-i"],
        ["./configure", *options, "CFLAGS=" + os.environ.get("CFLAGS", "-O2")],
        ["make", "-s", "-j", jobs, "install", f"DESTDIR={folder / 'stage'}"],
    ):
        if "/" not in command[0] and not shutil.which(command[0]):
            raise SystemExit(f"mwu needs {command[0]}; ./bootstrap packages installs all it needs")
        subprocess.run(command, cwd=folder, check=True)
    return folder / "stage" / "usr"


def declare(headers: Path) -> str:
    """The public headers, without what cffi cannot parse."""
    text = "".join((headers / f"{name}.h").read_text() for name in HEADERS + LAYOUTS)
    text = re.sub(r"/\*.*?\*/|\\\n", "", text, flags=re.DOTALL)
    text = re.sub(r"^static inline.*?^}", "", text, flags=re.DOTALL | re.MULTILINE)
    return re.sub(rf"^#.*|{MACROS}", "", text, flags=re.MULTILINE)


def bundle(prefix: Path, package: Path) -> None:
    native = package / "_native"
    shutil.rmtree(native, ignore_errors=True)
    shutil.copytree(prefix / "lib" / "mwu", native / "mwu", ignore=shutil.ignore_patterns("*.la"))
    for name in ("libmwu.so.0", "libmwu-oracles.so.0"):
        shutil.copy(prefix / "lib" / name, native)
    shutil.copy(prefix / "bin" / "mwu", native / "program")
    ffi = FFI()
    ffi.cdef(declare(prefix / "include" / "mwu"))
    ffi.set_source("mwu._ffi", None)
    ffi.emit_python_code(str(package / "_ffi.py"))


class BuildPackage(build_py):
    def run(self) -> None:
        super().run()
        with tempfile.TemporaryDirectory() as folder:
            prefix = os.environ.get("MWU_PREFIX") or install(Path(folder))
            bundle(Path(prefix), Path(self.build_lib, "mwu"))


class BuildSource(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy_source(Path(base_dir, "source"))


class BuildWheel(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        """Nothing is compiled against Python, so any version will do."""
        return "py3", "none", super().get_tag()[2]


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildPackage, "sdist": BuildSource, "bdist_wheel": BuildWheel},
)
