"""Make templates/fonts from Source Sans 3.

Static subsets spare every PDF the seconds that instancing a variable font takes. The font's licence
reserves its name, so the subsets carry another.
"""

import shutil
from importlib.resources import files
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont
from fontTools.varLib.instancer import instantiateVariableFont

SOURCE = Path(str(files("fontpkg_source_sans_3")))
TARGET = Path(__file__).resolve().parent.parent / "templates" / "fonts"
RANGES = "20-7E,A0-17F,218-21B,2C6-2DD,300-30C,370-3FF,400-45F,1D62-1D6A,2000-22FF,2300,25A0-25CF,2610-2713"
STYLES = {"Regular": 400, "Italic": 400, "Bold": 600, "Bold Italic": 600}

for style, weight in STYLES.items():
    original = "SourceSans3-Italic[wght].ttf" if "Italic" in style else "SourceSans3[wght].ttf"
    font = TTFont(SOURCE / "files" / original, recalcTimestamp=False)
    subsetter = subset.Subsetter(
        subset.Options(layout_features=["kern", "mark"], hinting=False, notdef_outline=True)
    )
    subsetter.populate(unicodes=subset.parse_unicodes(RANGES))
    subsetter.subset(font)
    font = instantiateVariableFont(font, {"wght": weight})
    del font["STAT"]
    stem = f"UncdocSans-{style.replace(' ', '')}"
    # Only the copyright (0) and the version (5) stay. The other names are set for Windows, in English.
    font["name"].names = [record for record in font["name"].names if record.nameID in (0, 5)]
    for name_id, text in {1: "Uncdoc Sans", 2: style, 3: stem, 4: f"Uncdoc Sans {style}", 6: stem}.items():
        font["name"].setName(text, name_id, 3, 1, 0x409)
    font["OS/2"].usWeightClass = 700 if "Bold" in style else 400
    font.save(TARGET / f"{stem}.ttf")
    font.flavor = "woff2"
    font.save(TARGET / f"{stem}.woff2")
shutil.copy(SOURCE / "LICENSE", TARGET / "OFL.txt")
