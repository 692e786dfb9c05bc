"""The versions of everything that can change a byte of the output."""

import ctypes
import hashlib
import os
import platform
import re
import sys
import zlib
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from uncdoc.provenance.origin import own_commit
from uncdoc.version import __version__

_PACKAGES = (
    "numpy scipy pint pyaga8 pydantic pyyaml openpyxl lxml jinja2 markupsafe markdown-it-py "
    "xlsxwriter weasyprint pydyf fonttools pillow tinycss2 tinyhtml5 cssselect2 pypdf babel"
)
# Library, its ABI number, and the function that gives its version. PDF bytes differ with harfbuzz-subset.
_LIBRARIES = {
    "pango": ("pango-1.0", 0, "pango_version_string"),
    "harfbuzz": ("harfbuzz", 0, "hb_version_string"),
    "harfbuzz-subset": ("harfbuzz-subset", 0, "hb_version_string"),
}


@cache
def toolchain() -> dict[str, str]:
    """The version of uncdoc, of Python and of each library that shapes the output, by name."""
    versions = {"uncdoc": __version__, "uncdoc-source": _source_digest(), "uncdoc-commit": own_commit()}
    versions["python"] = platform.python_version()
    versions["machine"] = f"{platform.system()} {platform.machine()}"
    versions["zlib"] = zlib.ZLIB_RUNTIME_VERSION
    versions |= {name: _package(name) for name in _PACKAGES.split()}
    _add_dll_folders()
    return versions | {name: _library(*entry) for name, entry in _LIBRARIES.items()}


def _add_dll_folders() -> None:
    """Let Windows find Pango where WeasyPrint will, which has not been imported yet."""
    if sys.platform == "win32":
        usual = r"C:\msys64\mingw64\bin;C:\Program Files\GTK3-Runtime Win64\bin"
        for folder in os.environ.get("WEASYPRINT_DLL_DIRECTORIES", usual).split(";"):
            with suppress(OSError):
                os.add_dll_directory(folder)


def _package(name: str) -> str:
    """The version of an installed package, or 'absent'."""
    try:
        package = metadata.distribution(name)
    except metadata.PackageNotFoundError:
        return "absent"
    # `package.version` would parse each package's whole README.
    line = re.search(r"(?m)^Version: (\S+)", package.read_text("METADATA") or "")
    return line[1] if line else package.version


def _library(name: str, abi: int, function: str) -> str:
    """The version of a system library, or else 'present' or 'absent'."""
    for file in (f"lib{name}.so.{abi}", f"lib{name}.{abi}.dylib", f"lib{name}-{abi}.dll"):
        try:
            version = getattr(ctypes.CDLL(file), function, None)
        except OSError:
            continue
        if version is None:
            return "present"
        version.restype = ctypes.c_char_p
        return str(version().decode())
    return "absent"


def _source_digest() -> str:
    """A digest of uncdoc's own source, which tells two commits with one version number apart."""
    package = Path(__file__).resolve().parent.parent
    sources = [path for path in package.rglob("*") if path.suffix in (".py", ".yaml")]
    names = [path.relative_to(package).as_posix() for path in sources]
    digest = hashlib.sha256()
    for name in sorted(name for name in names if not name.startswith("shipped/")):
        digest.update(name.encode() + (package / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
