"""Engraves MusicXML on A4 pages, and binds them as SVG or PDF."""

import re
from importlib.resources import files

import verovio

from scheduler.files.errors import FileError

_WIDTH, _HEIGHT = 2100, 2970  # Tenths of a millimetre.
_OPTIONS = {
    "pageWidth": _WIDTH,
    "pageHeight": _HEIGHT,
    **{f"pageMargin{side}": 120 for side in ("Left", "Right", "Top", "Bottom")},
    "footer": "none",
    "unit": 8,
    "shrinkToFit": True,
    "spacingSystem": 14,
    "smuflTextFont": "none",
    "svgAdditionalAttribute": ["staff@n"],
    "svgViewBox": True,
    "svgFormatRaw": True,
    "xmlIdSeed": 1,
}
_MUSIC_FONT_TEXT = re.compile(r'<tspan font-family="Leipzig"[^>]*>([^<]*)</tspan>')
_SIGNS = str.maketrans("\ueca5\uea64\uea65\uea66\ue260\ue261\ue262", "♩♭♮♯♭♮♯")
_FONTS = "Times, 'Times New Roman', 'Liberation Serif', 'Libertinus Serif', serif"

# Names reach typst only as data, never as its source.
_BOOK = b"""
#set document(title: sys.inputs.title, keywords: "Engraved by Stretto", date: none)
#set page(paper: "a4", margin: 0pt)
#for number in range(int(sys.inputs.pages)) {
  page(image(bytes(sys.inputs.at(str(number))), format: "svg", width: 100%, height: 100%))
}
"""


def svg(pages: list[str]) -> bytes:
    """SVG has no pages, so they stand one below another."""
    placed = "\n".join(
        page.replace("<svg ", f'<svg y="{number * _HEIGHT}" width="{_WIDTH}" height="{_HEIGHT}" ', 1)
        for number, page in enumerate(pages)
    )
    height = len(pages) * _HEIGHT
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH // 10}mm" height="{height // 10}mm" '
        f'viewBox="0 0 {_WIDTH} {height}">\n<rect width="100%" height="100%" fill="white"/>\n{placed}\n</svg>\n'
    ).encode()


def pdf(pages: list[str], title: str) -> bytes:
    """typst comes as a wheel with its own fonts, where cairo would need a system library."""
    import typst

    inputs = {str(number): page for number, page in enumerate(pages)}
    try:
        return typst.compile(
            _BOOK, format="pdf", sys_inputs={**inputs, "pages": str(len(pages)), "title": title}
        )
    except typst.TypstError as fault:
        raise FileError(f"the pages could not be bound as a PDF: {fault}") from None


def engraved(document: bytes, drum_staves: list[int]) -> list[str]:
    """An SVG for each page. Staves count from 1."""
    # verovio draws a change of key on every staff, even one that has no pitches.
    style = "".join(f'g.staff[data-n="{number}"] g.keySig {{display:none;}}' for number in drum_staves)
    verovio.enableLog(verovio.LOG_OFF)
    # Only the thread that imported verovio knows where its fonts are.
    engraver = verovio.toolkit(False)
    engraver.setResourcePath(str(files("verovio") / "data"))
    engraver.setOptions({**_OPTIONS, "svgCss": style})
    if not engraver.loadData(document.decode()):
        raise FileError("this music could not be engraved; .musicxml needs no engraving")
    return [_in_common_fonts(engraver.renderToSVG(page + 1)) for page in range(engraver.getPageCount())]


def _in_common_fonts(page: str) -> str:
    """Signs within text are set in a music font, which few viewers can load from an SVG."""
    page = _MUSIC_FONT_TEXT.sub(
        lambda text: f'<tspan font-size="400px">{text[1].translate(_SIGNS)}</tspan>', page
    )
    return page.replace('font-family="Times, serif"', f'font-family="{_FONTS}"')
