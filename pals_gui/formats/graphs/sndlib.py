"""SNDlib's native and XML formats. Only nodes and links are read: demands and paths do not fail."""

import re

from pals_gui.errors import InputError
from pals_gui.formats import limits, xml_text
from pals_gui.formats.records import Records, Values
from pals_gui.formats.source import Source, damaged_line
from pals_gui.formats.tables.edge_list import numbered_lines

SIGNATURE = re.compile(r"\s*\?SNDlib|(?:\s++|#.*+)*+NODES\s*\(|\s*<(?s:.*?)sndlib\.zib\.de/network")

_SECTION = re.compile(r"([A-Z_]+)\s*\(")
_NODE = re.compile(r"([^\s()]++)\s*+(?:\(\s*+([^\s(),]++)[\s,]++([^\s()]++)\s*+\))?")
_LINK = re.compile(r"([^\s()]++)\s*+\(\s*+([^\s()]++)\s++([^\s()]++)\s*+\)([^(]*+).*")
_LINK_VALUES = ("pre-installed capacity", "pre-installed capacity cost", "routing cost", "setup cost")


def read(source: Source) -> Records:
    return _read_xml(source.text) if source.text.lstrip().startswith("<") else _read_native(source.text)


def _read_native(text: str) -> Records:
    records, section, line = Records(), "", 1
    if title := re.search(r"^# network (\S+)", text[:1000], re.MULTILINE):
        records.title = title[1]
    for line, content in numbered_lines(text, ("#", "?")):
        content = content.partition("#")[0].strip()
        if content == ")" and section == "LINKS":
            return records
        if content == ")":
            section = ""
        elif not section and (opening := _SECTION.fullmatch(content)):
            section = opening[1]
        elif section == "NODES":
            if not (node := _NODE.fullmatch(content)):
                raise damaged_line(line, f"{content[:60]!r} is not a node like Paris ( 2.35 48.85 )")
            records.add_vertex(line, node[1], {"longitude": node[2] or "", "latitude": node[3] or ""})
        elif section == "LINKS":
            if not (link := _LINK.fullmatch(content)):
                raise damaged_line(line, f"{content[:60]!r} is not a link like L1 ( Paris Lyon ) 0 0 0 0 ( )")
            values = dict(zip(_LINK_VALUES, link[4].split(), strict=False))
            records.add_edge(line, link[2], link[3], {"id": link[1]} | values)
    raise damaged_line(line, "there is no whole LINKS ( … ) section, so the file may be cut short")


def _read_xml(text: str) -> Records:
    limits.require_elements(text.count("<link "), "edges")
    root, records = xml_text.parse(text, "network"), Records()
    if not root.all("networkStructure"):
        raise InputError("The SNDlib file has no <networkStructure>. Choose the network file, not its model.")
    for nodes in root.all("networkStructure", "nodes"):
        on_globe = nodes.attributes.get("coordinatesType") == "geographical"
        names = {"x": "longitude", "y": "latitude"} if on_globe else {}
        for node in nodes.all("node"):
            axes = (axis for point in node.all("coordinates") for axis in point.children)
            records.add_vertex(
                node.line, node.required("id"), {names.get(a.name, a.name): a.text for a in axes}
            )
    for link in root.all("networkStructure", "links", "link"):
        values: Values = {part.name: part.text for part in link.children} | {"id": link.required("id")}
        if not (values.get("source") and values.get("target")):
            raise damaged_line(link.line, f"the link {values['id']} lacks its <source> or <target>")
        records.add_edge(link.line, values.pop("source"), values.pop("target"), values)
    return records
