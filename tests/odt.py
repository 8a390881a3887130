"""Small ODT files, written by hand."""

import io
import re
import zipfile

_NAMES = "office style text table drawing xsl-fo-compatible".split()
_PREFIXES = "office style text table draw fo".split()
_SPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in zip(_PREFIXES, _NAMES, strict=True)
)
_AUTOMATIC = """<style:style style:name="P1" style:family="paragraph" style:parent-style-name="ArticleAbstract"/>
<style:style style:name="I" style:family="text"><style:text-properties fo:font-style="italic"/></style:style>
<style:style style:name="B" style:family="text"><style:text-properties fo:font-weight="bold"/></style:style>
<style:style style:name="SUP" style:family="text"><style:text-properties style:text-position="super"/></style:style>
<text:list-style style:name="N"><text:list-level-style-number text:level="1" style:num-format="1"/></text:list-style>"""
_MANIFEST = """<manifest:manifest xmlns:manifest="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0">
<manifest:file-entry manifest:full-path="/" manifest:media-type="application/vnd.oasis.opendocument.text"/>
<manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/>
<manifest:file-entry manifest:full-path="styles.xml" manifest:media-type="text/xml"/></manifest:manifest>"""


def odt(body, members=None, styles=""):
    content = (
        f'<office:document-content {_SPACES} xmlns:xlink="http://www.w3.org/1999/xlink"><office:automatic-styles>'
        f"{_AUTOMATIC}</office:automatic-styles><office:body><office:text>{body}</office:text></office:body>"
        "</office:document-content>"
    )
    files = {
        "content.xml": content,
        "styles.xml": f"<office:document-styles {_SPACES}>"
        f"<office:styles>{styles}</office:styles></office:document-styles>",
        "META-INF/manifest.xml": _MANIFEST,
    }
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.text", zipfile.ZIP_STORED)
        for name, text in (files | (members or {})).items():
            archive.writestr(name, text)
    return data.getvalue()


def p(text, style="Standard"):
    marked = re.sub(r"<(i|b|sup)>", lambda tag: f'<text:span text:style-name="{tag[1].upper()}">', text)
    return f'<text:p text:style-name="{style}">{re.sub(r"</(?:i|b|sup)>", "</text:span>", marked)}</text:p>'


def h(text, level):
    return f'<text:h text:style-name="H{level}" text:outline-level="{level}">{text}</text:h>'


def table(*rows):
    cells = ("".join(f"<table:table-cell>{cell}</table:table-cell>" for cell in row) for row in rows)
    lines = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
    return f'<table:table><table:table-column table:number-columns-repeated="{len(rows[0])}"/>{lines}</table:table>'
