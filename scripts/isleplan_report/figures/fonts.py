"""Fonts for Korean and other East Asian names."""

import re
import tempfile
import zlib
from functools import cache
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

_CJK_FONTS = ("Noto Sans CJK KR", "Noto Sans CJK JP", "NanumGothic", "Malgun Gothic", "Apple SD Gothic Neo")
_CJK_FILES = re.compile(r"/(NotoSansCJK(kr|jp)?-Regular|NanumGothic|malgun|AppleSDGothicNeo)\.\w+$")
_MAIN = "sans-serif"


@cache
def families() -> list[str]:
    """The main font, and then those that may have the characters that it lacks."""
    # Matplotlib lists the fonts once, and would never see one that was installed because of a report's empty boxes.
    listed = {font.fname for font in font_manager.fontManager.ttflist}
    for file in sorted(set(filter(_CJK_FILES.search, font_manager.findSystemFonts())) - listed):
        font_manager.fontManager.addfont(file)
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [_MAIN, *(name for name in _CJK_FONTS if name in installed)]


def borrowed_characters(figure: Figure) -> set[int]:
    """Those of its texts that the main font lacks, if there is another font."""
    used = {ord(character) for text in figure.findobj(Text) for character in text.get_text() if not character.isascii()}
    return used - font_manager.get_font(_file_of(_MAIN)).get_charmap().keys() if len(families()) > 1 else set()


def true_type_families(characters: set[int]) -> list[str]:
    """The families, with a TrueType copy of these characters in place of the font that they are borrowed from.

    A PDF's Type 42 fonts hold only TrueType outlines, and most East Asian fonts have PostScript ones.
    """
    file = _file_of(families()[1])
    name = f"Excerpt{zlib.crc32(repr(sorted(characters)).encode()):08x}"
    path = Path(_scratch_folder().name) / f"{name}.ttf"
    if not path.exists():
        with TTFont(file, fontNumber=0, lazy=True) as source:
            _excerpt(source, characters, name).save(path)
        font_manager.fontManager.addfont(str(path))
    return [_MAIN, name]


def _file_of(family: str) -> str:
    return str(font_manager.findfont(font_manager.FontProperties(family=[family])))


@cache
def _scratch_folder() -> "tempfile.TemporaryDirectory[str]":
    """It lasts as long as the process, since Matplotlib remembers where each font is."""
    return tempfile.TemporaryDirectory(prefix="isleplan-report-")


def _excerpt(source: TTFont, characters: set[int], name: str) -> FontBuilder:
    known, outlines = source.getBestCmap(), source.getGlyphSet()
    names = {character: f"u{character:05X}" for character in sorted(characters) if character in known}
    originals = {".notdef": ".notdef"} | {own: known[character] for character, own in names.items()}
    glyphs = {}
    for own, original in originals.items():
        recording, pen = DecomposingRecordingPen(outlines), TTGlyphPen(None)
        outlines[original].draw(recording)
        recording.replay(Cu2QuPen(pen, max_err=1, reverse_direction="glyf" not in source))
        glyphs[own] = pen.glyph()
    font = FontBuilder(source["head"].unitsPerEm, isTTF=True)
    font.updateHead(created=source["head"].created, modified=source["head"].modified)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap(names)
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics({n: (outlines[originals[n]].width, getattr(glyphs[n], "xMin", 0)) for n in glyphs})
    font.setupHorizontalHeader(ascent=source["hhea"].ascent, descent=source["hhea"].descent)
    font.setupNameTable({"familyName": name, "styleName": "Regular", "psName": name})
    font.setupOS2(fsType=source["OS/2"].fsType)
    font.setupPost()
    return font
