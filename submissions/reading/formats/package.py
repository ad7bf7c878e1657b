"""The zip of XML parts that an XLSX or DOCX file is.

Only the parts that hold content are opened, so a fault in any other, such as a link to a picture
that is not there, does no harm.
"""

import io
import posixpath
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

import defusedxml.ElementTree

RELATIONSHIP_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
# For what is read here, Strict Open XML differs from the usual kind only in its namespaces.
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL = b"http://schemas.openxmlformats.org/"
_NAMESPACES = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"wordprocessingml/main": b"wordprocessingml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}


def _refuse_entities(xml: bytes) -> None:
    """Entities are declared before the first element, so the slow, safe parser can stop there."""
    next(defusedxml.ElementTree.iterparse(io.BytesIO(xml), ("start",)))


def parse(xml: bytes) -> Element:
    _refuse_entities(xml)
    return ElementTree.fromstring(xml)


def stream(xml: bytes) -> Iterator[Element]:
    """Each element as it ends. The caller clears those that it has finished with."""
    _refuse_entities(xml)
    return (element for _, element in ElementTree.iterparse(io.BytesIO(xml)))


def is_true(value: str | None) -> bool:
    return value in ("1", "true", "on")


class Link(NamedTuple):
    # Such as "worksheet" or "styles".
    kind: str
    path: str


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._names = {name.replace("\\", "/").casefold(): name for name in archive.namelist()}
        self.main = next(
            link.path for link in self.links("").values() if link.kind == "officeDocument"
        )

    def has(self, path: str) -> bool:
        return path.casefold() in self._names

    def read(self, path: str) -> bytes:
        xml = self.archive.read(self._names[path.casefold()])
        if _STRICT in xml[:10_000]:
            for strict, usual in _NAMESPACES.items():
                xml = xml.replace(_STRICT + strict, _USUAL + usual)
        return xml

    def links(self, path: str) -> dict[str, Link]:
        """The parts that this one refers to, by the id that it uses for each."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if not self.has(listing):
            return {}
        links = {}
        for element in parse(self.read(listing)):
            target = posixpath.join("/", folder, unquote(element.get("Target", "")))
            kind = element.get("Type", "").rpartition("/")[2]
            links[element.get("Id", "")] = Link(kind, posixpath.normpath(target).lstrip("/"))
        return links

    def read_linked(self, kind: str) -> bytes | None:
        """The main part's one part of this kind, if it has one."""
        for link in self.links(self.main).values():
            if link.kind == kind and self.has(link.path):
                return self.read(link.path)
        return None
