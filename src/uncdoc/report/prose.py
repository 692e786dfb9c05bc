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
_BULLET = re.compile(r"(?m)^( *)[•▪\uf0b7][ \t]+")  # of a list pasted from Word
# The bar in {{ name | 3 }} would end a table's cell, so ¦ stands for it while the Markdown is parsed.
_BAR_IN_FIGURE = re.compile(r"(\{\{[^{}\n|]*?)\\?\|(\s*\d+\s*\}\})")


@dataclass(frozen=True)
class Chapter:
    """One file of the project's text folder, as HTML."""

    id: str
    html: Markup


def _span(state: StateInline, silent: bool) -> bool:
    """The Markdown rule that makes a token of {{ a figure }} or of $a formula$."""
    match = _SPAN.match(state.src, state.pos, state.posMax)
    if not match:
        return False
    if not silent:
        kind = "figure" if match["maths"] is None else "maths"
        token = state.push(kind, "", 0)
        token.content = match[kind]
        token.meta = {"line": state.src.count("\n", 0, state.pos)}
    state.pos = match.end()
    return True


def _times(state: StateInline, silent: bool) -> bool:
    """The Markdown rule that keeps a * between letters or digits, unless it ends an emphasis: 2*3*4 is not 234."""
    stars = sum(delimiter.marker == ord("*") and delimiter.length == 1 for delimiter in state.delimiters)
    is_in_emphasis = stars % 2 == 1
    if is_in_emphasis or not state.pos or not _PRODUCT.match(state.src, state.pos - 1):
        return False
    if not silent:
        state.pending += "*"
    state.pos += 1
    return True


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    markdown.inline.ruler.before("emphasis", "span", _span)
    markdown.inline.ruler.before("emphasis", "times", _times)
    return markdown


def _maths(text: str) -> Markup:
    """A formula as HTML, or as it was typed where it is none, as between two sums in dollars."""
    try:
        sides = [parse_expression(side, MODEL_FUNCTIONS) for side in text.split("=")]
    except Invalid:
        return escape(f"${text}$")
    return Markup(" = ").join(formula(side, flat=True) for side in sides)


class Prose:
    """Renders a project's chapters and descriptions, and records what is wrong in them."""

    def __init__(self, dossier: Dossier, problems: Problems) -> None:
        self.folder = dossier.project.folder
        self.problems = problems
        self.figures = LiveFigures(dossier)

    def chapters(self) -> list[Chapter]:
        """The Markdown files of the text folder, in the order of their names."""
        chapters: list[Chapter] = []
        if self.folder.job:  # the laboratory's chapters belong to its own dossier
            return chapters
        with self.problems.at(Where("text", 0)):
            for name in self.folder.files("text"):
                if name.lower().endswith(".md"):
                    with self.problems.at(Where(name)):
                        chapters.append(self._chapter(name))
        return chapters

    def _chapter(self, name: str) -> Chapter:
        """One file. Where it does not open with a heading, its name gives it one."""
        text = decode(self.folder.read(name, Where(name)), name)
        path = name[len("text/") : -len(".md")]
        chapter = anchor("text", path)
        html = self.render(text, Where(name), chapter)
        if html and not html.startswith("<h2"):
            stem = posixpath.basename(path)
            title = re.sub(r"^\d+[-_ ]*", "", stem).replace("-", " ").capitalize()
            html = Markup('<h2 id="{}">{}</h2>').format(chapter, title or stem) + html
        return Chapter(chapter, html)

    def render(self, text: str, where: Where, chapter: str = "") -> Markup:
        """Markdown as HTML. Headings of a `chapter` join the outline; any others are minor ones."""
        if not text:
            return Markup()
        text = _BULLET.sub(r"\1- ", text)
        text = _BAR_IN_FIGURE.sub(r"\1¦\2", text)
        tokens = _markdown().parse(text)
        levels_down = 1 if chapter else 3
        line = 0
        for index, token in enumerate(tokens):
            if token.map:
                line = token.map[0]
            if token.type.startswith("heading_"):
                token.tag = f"h{min(6, int(token.tag[1]) + levels_down)}"
                if chapter and token.nesting > 0:
                    token.attrSet("id", f"{chapter}.{index}" if index else chapter)
            for child in token.children or ():
                place = Where(where.file, where.line + line + child.meta.get("line", 0))
                with self.problems.at(place):
                    self._resolve(child, place)
        return Markup(_markdown().renderer.render(tokens, _markdown().options, {}))

    def _resolve(self, token: Token, where: Where) -> None:
        """Changes an inline token into what the page shows for it."""
        if token.type in ("figure", "maths"):
            typeset = self.figures.look_up if token.type == "figure" else _maths
            text = token.content.replace("¦", "|")
            token.type = "html_inline"
            token.content = ""  # it stays empty if the figure is refused
            token.content = str(typeset(text))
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
