"""What every reader of XML needs."""

from lxml import etree

Element = etree._Element


def safe_parser() -> etree.XMLParser:
    return etree.XMLParser(no_network=True, resolve_entities=False, remove_comments=True, remove_pis=True)


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def drop_namespaces(root: Element) -> None:
    for element in root.iter(etree.Element):
        element.tag = local_name(element)


def text_of(element: Element | None, path: str = ".") -> str:
    found = None if element is None else element.find(path)
    return "" if found is None else " ".join("".join(map(str, found.itertext())).split())
