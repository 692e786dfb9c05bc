"""The author's Markdown. Raw HTML stays text, and nothing is fetched."""

import posixpath
import re
from dataclasses import dataclass
from functools import cache
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markupsafe import Markup, escape

from uncdoc.assessment.dossier import Dossier
from uncdoc.errors import Invalid, Problems, Where, quoted
from uncdoc.expression.parser import parse_expression
from uncdoc.functions import MODEL_FUNCTIONS
from uncdoc.project.text import decode
from uncdoc.report.figures import unbroken, whole_units
from uncdoc.report.images import image_uri
from uncdoc.report.links import anchor
from uncdoc.report.live_figures import LiveFigures
from uncdoc.report.maths import formula

_SPAN = re.compile(r"\{\{(?P<figure>[^{}\n]*)\}\}|\$(?P<maths>[^\s$](?:[^$\n]*[^\s$])?)\$(?!\d)")
_PRODUCT = re.compile(r"[\w)]\*[\w(]")


@dataclass(frozen=True)
class Chapter:
    id: str
    html: Markup


def _span(state: StateInline, silent: bool) -> bool:
    match = _SPAN.match(state.src, state.pos, state.posMax)
    if match and not silent:
        token = state.push(match.lastgroup or "", "", 0)
        token.content, token.meta = match[match.lastgroup or 0], {"line": state.src.count("\n", 0, state.pos)}
    state.pos = match.end() if match else state.pos
    return bool(match)


def _times(state: StateInline, silent: bool) -> bool:
    """A * between two letters or digits is a product, unless it ends an emphasis: 2*3*4 must not become 234."""
    opened = sum(d.marker == ord("*") and d.length == 1 for d in state.delimiters) % 2
    if opened or not state.pos or not _PRODUCT.match(state.src, state.pos - 1):
        return False
    state.pending += "" if silent else "*"
    state.pos += 1
    return True


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    markdown.inline.ruler.before("emphasis", "span", _span)
    markdown.inline.ruler.before("emphasis", "times", _times)
    return markdown


def _maths(text: str) -> Markup:
    try:
        sides = [parse_expression(side, MODEL_FUNCTIONS) for side in text.split("=")]
    except Invalid:
        return escape(f"${text}$")
    return Markup(" = ").join(formula(side, flat=True) for side in sides)


class Prose:
    def __init__(self, dossier: Dossier, problems: Problems) -> None:
        self.folder, self.problems, self.figures = dossier.project.folder, problems, LiveFigures(dossier)

    def chapters(self) -> list[Chapter]:
        chapters: list[Chapter] = []
        if self.folder.job:  # the laboratory's chapters belong to its own dossier
            return chapters
        with self.problems.at(Where("text", 0)):
            for name in (name for name in self.folder.files("text") if name.lower().endswith(".md")):
                with self.problems.at(Where(name)):
                    text, stem = (
                        decode(self.folder.read(name, Where(name)), name),
                        posixpath.basename(name)[:-3],
                    )
                    html = self.render(text, Where(name), chapter := anchor("text", name[5:-3]))
                    if html and not html.startswith("<h2"):
                        title = re.sub(r"^\d+[-_ ]*", "", stem).replace("-", " ").capitalize()
                        html = Markup('<h2 id="{}">{}</h2>').format(chapter, title or stem) + html
                    chapters.append(Chapter(chapter, html))
        return chapters

    def render(self, text: str, where: Where, chapter: str = "") -> Markup:
        """Headings of a `chapter` join the outline; any others are minor ones."""
        if not text:
            return Markup()
        text = re.sub(r"(?m)^( *)[•▪\uf0b7][ \t]+", r"\1- ", text)  # a list pasted from Word
        # A bar inside a figure would end a table's cell.
        tokens = _markdown().parse(re.sub(r"(\{\{[^{}\n|]*?)\\?\|(\s*\d+\s*\}\})", r"\1¦\2", text))
        line = 0
        for index, token in enumerate(tokens):
            line = token.map[0] if token.map else line
            if token.type.startswith("heading_"):
                token.tag = f"h{min(6, int(token.tag[1]) + (1 if chapter else 3))}"
                if chapter and token.nesting > 0:
                    token.attrSet("id", f"{chapter}.{index}" if index else chapter)
            for child in token.children or ():
                place = Where(where.file, where.line + line + child.meta.get("line", 0))
                with self.problems.at(place):
                    self._resolve(child, place)
        return Markup(_markdown().renderer.render(tokens, _markdown().options, {}))

    def _resolve(self, token: Token, where: Where) -> None:
        if token.type in ("figure", "maths"):
            kind, text = token.type, token.content.replace("¦", "|")
            token.type, token.content = "html_inline", ""
            token.content = str(self.figures.look_up(text) if kind == "figure" else _maths(text))
        elif token.type == "text":
            token.type = "html_inline"
            token.content = str(whole_units(escape(unbroken(token.content))))
        elif token.type == "code_inline":
            token.content = token.content.replace("¦", "|")
        elif token.type == "link_open" and not re.match(r"#|https?://|mailto:", str(token.attrGet("href"))):
            token.attrs.pop("href")  # a relative link would depend on the folder of the build
        elif token.type == "image":
            path = unquote(str(token.attrGet("src")))
            token.attrSet("src", "")
            if re.match(r"\w\w+:|//", path):
                raise Invalid(
                    f"The image {quoted(path)} is not a file in the project.", "Save it under text/."
                )
            beside = posixpath.join(posixpath.dirname(where.file), path.replace("\\", "/"))
            found = beside if self.folder.exists(beside, where) or path.startswith("..") else path
            token.attrSet("src", image_uri(self.folder, found, where))
