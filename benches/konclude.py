"""Konclude's taxonomy as the rows of `eland classify --format tsv`."""

import pathlib
from xml.etree import ElementTree

OWL = "http://www.w3.org/2002/07/owl#"
THING, NOTHING = f"{OWL}Thing", f"{OWL}Nothing"


def rows(owx: pathlib.Path) -> set[str]:
    root = ElementTree.parse(owx).getroot()

    def operands(kind: str) -> list[list[str]]:
        return [[operand.attrib["IRI"] for operand in axiom] for axiom in root.iter(f"{{{OWL}}}{kind}")]

    groups = {member: group for group in operands("EquivalentClasses") for member in group}
    unsatisfiable = set(groups.get(NOTHING, [NOTHING]))
    if THING in unsatisfiable:
        return {f"{THING}\tequiv\t{NOTHING}"}
    found = {(member, "equiv", NOTHING) for member in unsatisfiable}
    found |= {(a, "equiv", b) for a, group in groups.items() if a not in unsatisfiable for b in group if a != b}
    for sub, sup in operands("SubClassOf"):
        pairs = ((a, b) for a in groups.get(sub, [sub]) for b in groups.get(sup, [sup]))
        found |= {(a, "sub", b) for a, b in pairs if a not in unsatisfiable and b != THING}
    return {"\t".join(row) for row in found if row[0] not in (THING, NOTHING)}
