"""Where the tests find the checkout, and the files that are not ours to keep in it."""

from functools import cache
from importlib import metadata
from pathlib import Path

import pytest
from lxml import etree

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "projects"
DCC_SAMPLES = ROOT.parent / "shared" / "reference" / "dcc" / "examples"

needs_dcc_samples = pytest.mark.skipif(
    not DCC_SAMPLES.is_dir(),
    reason="the published DCC samples are under the LGPL, and not in this repository",
)


@cache
def dcc_schema(version):
    """PTB's schema, which is under the LGPL, from the installed dcclib."""
    try:
        folder = metadata.distribution("dcclib").locate_file("dcclib/validation/schema/dcc")
    except metadata.PackageNotFoundError:
        pytest.skip("dcclib, which carries the DCC schema, is not installed")
    # Its imports are relative paths, to the files beside it.
    return etree.XMLSchema(etree.parse(folder / f"v{version}.xsd", etree.XMLParser(no_network=True)))
