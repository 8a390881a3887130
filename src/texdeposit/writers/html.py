"""Pages that run no script and load nothing."""

import re
from pathlib import Path

from lxml import etree

from texdeposit.model.mathtext import math_text
from texdeposit.model.text import MathNode, RichText, clean

Element = etree._Element
GENERATOR = b'<meta name="generator" content="texdeposit">'
_TAGS = {"italic": "i", "bold": "b", "monospace": "code", "underline": "u", "sup": "sup", "sub": "sub"}


def new_page(title: str, style_sheet: str) -> Element:
    """Its body."""
    page = etree.Element("html", lang="en")
    head = add(page, "head")
    add(head, "meta", charset="utf-8")
    add(head, "meta", name="generator", content="texdeposit")
    add(head, "meta", content="default-src 'none'; style-src 'unsafe-inline'").set(
        "http-equiv", "Content-Security-Policy"
    )
    add(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
    add(head, "title", title)
    add(head, "style").text = Path(__file__).with_name(style_sheet).read_text("utf-8")
    return add(page, "body")


def page_bytes(body: Element) -> bytes:
    return etree.tostring(body.getroottree(), method="html", encoding="utf-8", doctype="<!DOCTYPE html>") + b"\n"


def add(parent: Element, tag: str, text: str = "", kind: str = "", **attributes: str) -> Element:
    element = etree.SubElement(
        parent, tag, {name: clean(value) for name, value in attributes.items()} | ({"class": kind} if kind else {})
    )
    element.text = clean(text) or None
    return element


def add_text(parent: Element, text: RichText) -> None:
    for span in text:
        holder = add(parent, "a", href=span.link) if re.fullmatch(r"(?i)(?:https?|ftp)://\S+", span.link) else parent
        for style in span.styles:
            holder = add(holder, _TAGS[style]) if style in _TAGS else add(holder, "span", kind=style)
        if span.math:
            _add_math(holder, span.math)
        else:
            add(holder, "span", span.text)


def _add_math(parent: Element, node: MathNode) -> None:
    # Browsers ignore mathvariant, so ℤ must be the letter itself.
    text = math_text(MathNode("math", "", (node,))) if "mathvariant" in dict(node.attributes) else node.text
    element = add(parent, node.tag, text, **dict(node.attributes))
    for child in node.children:
        _add_math(element, child)
