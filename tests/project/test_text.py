import pytest

from uncdoc.errors import ProjectError
from uncdoc.project.text import decode

TEXT = "title: Måling ved 20 °C\nsize: ± 5 µm, blåbær, Ø 3\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_of_saving_gives_the_same_text(encoding, ending):
    assert decode(TEXT.replace("\n", ending).encode(encoding), "a.yaml") == TEXT


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        ("a\n°C\n".encode() + "µm".encode("cp1252"), 3, "mixes UTF-8"),
        ("a\nТемпература".encode("cp1251"), 2, "encoding"),
        ("a\nmåler første".encode("cp850"), 2, "encoding"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 2, "not text"),
        ("ab\ncd".encode("utf-16")[:-1], 2, "damaged"),
    ],
)
def test_bytes_that_cannot_be_told_are_refused_at_their_line(data, line, cause):
    with pytest.raises(ProjectError, match=f"a.csv:{line}: .*{cause}"):
        decode(data, "a.csv")
