"""A project's pictures, embedded so that the page is one file."""

import base64
import io
import re
from contextlib import suppress
from typing import TYPE_CHECKING

from uncdoc.errors import Where, quoted, refusal
from uncdoc.project.folder import Folder

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

_PIXELS = 50_000_000


def image_uri(folder: Folder, path: str, where: Where) -> str:
    """A picture of the project as a data URI."""
    data = folder.read(path, where)
    kind = _svg(data) if path.lower().endswith(".svg") else _raster(data)
    if not kind:
        raise refusal(
            where,
            f"{quoted(path)} is not a PNG or JPEG of up to {_PIXELS // 10**6} megapixels, or a self-contained SVG.",
            "Save it as a PNG.",
        )
    if kind == "jpeg":
        data = _without_cmyk(data)
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def _without_cmyk(jpeg: bytes) -> bytes:
    """A printer's JPEG in RGB, since PDF/A allows no CMYK under an sRGB output intent (ISO 19005-3, 6.2.4.3)."""
    from PIL import Image, ImageOps

    with Image.open(io.BytesIO(jpeg), formats=["JPEG"]) as image:
        if image.mode != "CMYK":
            return jpeg
        converted = _in_srgb(ImageOps.exif_transpose(image) or image)
    written = io.BytesIO()
    converted.save(written, "JPEG", quality=95, subsampling=0, icc_profile=None)
    return written.getvalue()


def _in_srgb(image: "Picture") -> "Picture":
    """The picture in sRGB, by its own colour profile where it has one that can be used."""
    from PIL import ImageCms

    if profile := image.info.get("icc_profile"):
        with suppress(ImageCms.PyCMSError, OSError):
            own = ImageCms.ImageCmsProfile(io.BytesIO(profile))
            converted = ImageCms.profileToProfile(
                image, own, ImageCms.createProfile("sRGB"), outputMode="RGB"
            )
            if converted:
                return converted
    return image.convert("RGB")


def _raster(data: bytes) -> str:
    """The media subtype of a sound PNG or JPEG that is not too large; otherwise nothing."""
    from PIL import Image

    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > _PIXELS:
                return ""
            image.load()
            return "png" if image.format == "PNG" else "jpeg"
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return ""


def _svg(data: bytes) -> str:
    """The media subtype of a self-contained SVG; otherwise nothing."""
    from lxml import etree

    try:
        root = etree.fromstring(data, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError:
        return ""
    if b"<!ENTITY" in data or not str(root.tag).endswith("svg"):
        return ""
    for element in root.iter("{*}image", "{*}use"):
        for key, target in element.attrib.items():
            if str(key).endswith("href") and not re.match("#|data:", str(target)):
                return ""
    return "svg+xml"
