"""A seeded synthetic ontology in EL, in the shape of a clinical terminology.

Two fifths of its classes are values, in deep hierarchies in which some have two parents. Each of the others refines an
earlier one, whose role groups it takes over with one value made more special, or with one more group.
"""

import random

NAMESPACE = "http://example.org/terminology#"
# Each role, with the hierarchy of its values.
ROLES = {"site": "Site", "form": "Form", "cause": "Agent", "uses": "Agent", "method": "Action", "part": "Site"}
HIERARCHIES = sorted(set(ROLES.values()))
MAX_GROUPS = 3

Group = dict[str, int]


def conjunction(parts: list[str]) -> str:
    return f"ObjectIntersectionOf({' '.join(parts)})" if len(parts) > 1 else parts[0]


def restriction(group: Group) -> str:
    parts = [f"ObjectSomeValuesFrom(:{role} :{ROLES[role]}{value})" for role, value in sorted(group.items())]
    return f"ObjectSomeValuesFrom(:group {conjunction(parts)})"


def functional(classes: int) -> str:
    rng, size = random.Random(classes), classes // 10
    lines = ["SubObjectPropertyOf(:cause :involves)", "SubObjectPropertyOf(:uses :involves)"]
    children: dict[str, list[list[int]]] = {name: [[] for _ in range(size)] for name in HIERARCHIES}
    for name, below in children.items():
        for value in range(1, size):
            parents = {rng.randint(value // 8, value // 2) for _ in range(1 + (rng.random() < 0.2))}
            for parent in sorted(parents):
                below[parent].append(value)
                lines.append(f"SubClassOf(:{name}{value} :{name}{parent})")

    # The nearest primitive class above or at each term, and its groups.
    terms: list[tuple[str, list[Group]]] = [(":Term", [])]
    definitions = set()
    for number in range(1, classes - size * len(HIERARCHIES)):
        genus, groups = terms[0] if rng.random() < 0.1 else rng.choice(terms)
        groups = [dict(group) for group in groups]
        narrower = [(group, role) for group in groups for role in group if children[ROLES[role]][group[role]]]
        if narrower and (len(groups) == MAX_GROUPS or rng.random() < 0.8):
            group, role = rng.choice(narrower)
            group[role] = rng.choice(children[ROLES[role]][group[role]])
        elif len(groups) < MAX_GROUPS:
            groups.append({role: int(size ** rng.uniform(0.3, 1)) - 1 for role in rng.sample(sorted(ROLES), 2)})
        body = conjunction([genus, *sorted(set(map(restriction, groups)))])
        is_defined = body not in definitions and rng.random() < 0.6
        definitions.add(body)
        terms.append((genus if is_defined else f":Term{number}", groups))
        lines.append(f"{'EquivalentClasses' if is_defined else 'SubClassOf'}(:Term{number} {body})")
    return "\n".join([f"Prefix(:=<{NAMESPACE}>)", f"Ontology(<{NAMESPACE[:-1]}>", *lines, ")", ""])
