"""RelNet's input: `c` comments, `p g`, `T` with the poles, and `e u v p` with the probability of working.

DIMACS graphs (`p edge n m`, then `e u v`) have the same shape, but a number after their ends is a weight.
"""

import re

from pals_gui.formats import limits
from pals_gui.formats.records import Records
from pals_gui.formats.source import Source, damaged_line
from pals_gui.formats.tables.edge_list import numbered_lines

SIGNATURE = re.compile(
    r"(?:\s++|c(?:[ \t].*+)?\n)*+"
    r"(?:p[ \t]+(?:g|(?:edges?|col)[ \t]+\d+[ \t]+\d+)[ \t]*|T(?:[ \t]+\w+)++[ \t]*)\n"
    r"(?:\s++|[cpT](?:[ \t].*+)?\n)*+e[ \t]"
)


def read(source: Source) -> Records:
    limits.require_elements(source.text.count("\ne "), "edges")
    records = Records(declares_vertices=False)
    is_dimacs = False
    for line, content in numbered_lines(source.text, ("c",)):
        kind, *words = content.split()
        if kind == "p":
            is_dimacs = len(words) == 3 and re.fullmatch(r"[0-9]{1,12}", words[1]) is not None
            count = int(words[1]) if is_dimacs else 0
            limits.require_elements(count, "vertices")
            for number in range(1, count + 1):
                records.add_vertex(line, str(number), {})
        elif kind == "T":
            records.poles += words
        elif kind == "e" and len(words) in ((2, 3) if is_dimacs else (3,)):
            values = dict.fromkeys(["weight" if is_dimacs else "p"][: len(words) - 2], words[-1])
            records.add_edge(line, words[0], words[1], values)
        else:
            raise damaged_line(line, f"{content[:60]!r} is not an edge like e 1 2 0.9")
    return records
