"""Seeded random ontologies in OWL functional syntax, each within one fragment and within OWL 2 DL."""

import random
from collections.abc import Callable

# What each fragment has besides ⊤, ⊓, ∃ and general inclusions.
FRAGMENTS: dict[str, set[str]] = {
    "el": {"roles", "self", "nominals", "assertions"},
    "eli": {"roles", "inverses", "universals", "assertions"},
    "fl": set(),
    "alc": {"universals", "booleans", "assertions"},
    "sriq": {"roles", "inverses", "universals", "booleans", "counting", "self", "assertions"},
    "sroiq": {"roles", "inverses", "universals", "booleans", "counting", "self", "assertions", "nominals"},
    "data": {"data", "universals", "booleans", "assertions", "nominals"},
    "el-data": {"data", "roles", "assertions", "nominals"},
    "nary": {"nary", "universals", "booleans"},
    "el-nary": {"nary"},
    "obo": {"roles", "role-box", "inverses", "universals", "booleans"},
    "swrl": {"roles", "inverses", "universals", "booleans", "assertions", "rules"},
}

# A role is only ever included in a later one, which keeps chains regular. The first two stay simple.
ROLES = [":r", ":s", ":t", ":u"]
PROPERTIES = [":d", ":e"]

# A feature that it needs, a weight, and how to make it.
Option = tuple[str, float, Callable[[], str]]


class Generator:
    def __init__(self, fragment: str, seed: int) -> None:
        self.fragment = fragment
        self.features = FRAGMENTS[fragment] | {""}
        self.rng = random.Random(f"{fragment} {seed}")
        self.classes = [f":{letter}" for letter in "ABCDEFGH"[: self.rng.randint(4, 8)]]
        self.individuals = [":a", ":b", ":c"]
        simple = ROLES[: self.rng.randint(1, 2)]
        self.roles = simple + ROLES[2 : self.rng.randint(2, 4) if "roles" in self.features else 2]
        self.simple = simple

    def pick(self, options: list[Option]) -> str:
        allowed = [option for option in options if set(option[0].split(" ")) <= self.features]
        return self.rng.choices(allowed, [option[1] for option in allowed])[0][2]()

    def name(self) -> str:
        return self.rng.choice(self.classes)

    def individual(self) -> str:
        return self.rng.choice(self.individuals)

    def role(self, among: list[str] | None = None) -> str:
        role = self.rng.choice(among or self.roles)
        return f"ObjectInverseOf({role})" if "inverses" in self.features and self.rng.random() < 0.3 else role

    def literal(self) -> str:
        number = self.rng.randrange(4)
        return self.rng.choice([f'"{number}"^^xsd:integer'] * 4 + [f'"{number}.0"^^xsd:decimal', '"1.5"^^xsd:decimal'])

    def range(self) -> str:
        low = self.rng.randrange(3)
        lower = f'xsd:min{self.rng.choice(["In", "In", "Ex"])}clusive "{low}"^^xsd:integer'
        upper = f'xsd:maxInclusive "{low + self.rng.randint(1, 2)}"^^xsd:integer'
        datatype = self.rng.choice(["xsd:integer", "xsd:integer", "xsd:decimal"])
        return self.pick(
            [
                (
                    "",
                    4,
                    lambda: f"DatatypeRestriction({datatype} {self.rng.choice([lower, upper, f'{lower} {upper}'])})",
                ),
                ("", 1, lambda: self.rng.choice(["rdfs:Literal", "xsd:integer", "xsd:boolean", "xsd:string"])),
                ("booleans", 1, lambda: f"DataOneOf({self.literal()} {self.literal()})"),
                ("booleans", 0.5, lambda: f"DataComplementOf({self.range()})"),
            ]
        )

    def count(self, kind: str, role: str, filler: str) -> str:
        """Konclude misreads `ObjectMaxCardinality`, so `≤n` is written as `¬≥n+1`."""
        at_least = f"{kind}MinCardinality({self.rng.choice([2, 2, 2, 3, 3, 4])} {role} {filler})"
        return at_least if self.rng.random() < 0.45 else f"ObjectComplementOf({at_least})"

    def concept(self, depth: int, left: bool) -> str:
        """One that the fragment allows on the left of an inclusion, or on the right."""

        def inner() -> str:
            return self.concept(depth - 1, left)

        def operands() -> str:
            first = inner()
            return f"{first} {next(other for other in iter(inner, None) if other != first)}"

        def fillers() -> str:
            return " ".join(inner() for _ in range(self.rng.randint(2, 3)))

        prop = self.rng.choice(PROPERTIES)
        leaves: list[Option] = [
            ("", 12, self.name),
            ("", 0.6, lambda: "owl:Thing"),
            ("booleans", 1.5, lambda: f"ObjectComplementOf({self.name()})"),
            ("nominals", 1, lambda: f"ObjectOneOf({self.individual()})"),
            ("nominals", 0.7, lambda: f"ObjectHasValue({self.role()} {self.individual()})"),
            ("self", 0.6, lambda: f"ObjectHasSelf({self.role(self.simple)})"),
            ("data", 3, lambda: f"DataSomeValuesFrom({prop} {self.range()})"),
            ("data", 1.5, lambda: f"DataHasValue({prop} {self.literal()})"),
            ("data booleans", 1.5, lambda: f"DataAllValuesFrom({prop} {self.range()})"),
            ("data booleans", 1.5, lambda: self.count("Data", prop, self.range())),
        ]
        nested: list[Option] = [
            ("", 10, lambda: f"ObjectSomeValuesFrom({self.role()} {inner()})"),
            ("", 6, lambda: f"ObjectIntersectionOf({operands()})"),
            ("booleans" if left else "universals", 4, lambda: f"ObjectAllValuesFrom({self.role()} {inner()})"),
            ("booleans", 4, lambda: f"ObjectUnionOf({operands()})"),
            ("booleans", 1, lambda: f"ObjectComplementOf({inner()})"),
            (
                "counting",
                7,
                lambda: self.count("Object", self.role(self.simple), self.rng.choice([inner(), "owl:Thing"])),
            ),
            (
                "nary",
                9,
                lambda: f"ObjectSomeValuesFromEach({self.role()} {fillers()})",
            ),
        ]
        return self.pick(leaves + nested if depth > 0 else leaves)

    def role_inclusion(self) -> str:
        place = self.rng.randrange(len(self.roles))
        sup, lower = self.roles[place], self.roles[:place]
        if not lower:
            return f"SymmetricObjectProperty({sup})" if "inverses" in self.features else ""
        if sup in self.simple or self.rng.random() < 0.3:
            return f"SubObjectPropertyOf({self.role(lower)} {sup})"
        first, second = self.role(lower), self.role(lower)
        chain = self.rng.choice([f"{first} {second}", f"{sup} {first}", f"{first} {sup}", None])
        return (
            f"SubObjectPropertyOf(ObjectPropertyChain({chain}) {sup})" if chain else f"TransitiveObjectProperty({sup})"
        )

    def rule(self) -> str:
        """Over simple roles, since HermiT does not follow chains in a rule's body."""

        def atom(first: str, second: str) -> str:
            if self.rng.random() < 0.5:
                return f"ClassAtom({self.name()} {first})"
            return f"ObjectPropertyAtom({self.rng.choice(self.simple)} {first} {second})"

        x, y = "Variable(:x)", "Variable(:y)"
        edge = f"ObjectPropertyAtom({self.rng.choice(self.simple)} {x} {y})"
        more = atom(*self.rng.sample([x, y], 2)) if self.rng.random() < 0.5 else ""
        return f"DLSafeRule(Body({edge} {more}) Head({atom(*self.rng.sample([x, y], 2))}))"

    def extras(self) -> list[str]:
        """A role box as dense as the Relation Ontology's, or rules with assertions that they can match."""
        if "role-box" in self.features:
            kind = self.rng.choice(["Domain", "Range"])
            ends = [f"ObjectProperty{kind}({self.role()} {self.name()})"]
            return [self.role_inclusion() for _ in range(5)] + ends
        if "rules" not in self.features:
            return []
        edges = [
            f"ObjectPropertyAssertion({self.rng.choice(self.simple)} {a} {self.individual()})" for a in self.individuals
        ]
        # The taxonomy shows an individual's types through a class that has no other member.
        members = [f"EquivalentClasses(:Only-{a[1:]} ObjectOneOf({a}))" for a in self.individuals]
        return [self.rule(), self.rule(), *edges, *members]

    def axiom(self) -> str:
        a, b = self.rng.sample(self.individuals, 2)
        prop, simple = self.rng.choice(PROPERTIES), self.role(self.simple)
        return self.pick(
            [
                ("", 14, lambda: f"SubClassOf({self.name()} {self.concept(2, False)})"),
                ("", 7, lambda: f"SubClassOf({self.concept(2, True)} {self.concept(1, False)})"),
                ("", 8, lambda: f"EquivalentClasses({self.name()} {self.concept(2, True)})"),
                ("", 1, lambda: f"DisjointClasses({' '.join(self.rng.sample(self.classes, 2))})"),
                ("roles", 6, self.role_inclusion),
                ("roles", 1, lambda: f"ObjectPropertyDomain({self.role()} {self.concept(1, False)})"),
                ("roles", 1, lambda: f"ObjectPropertyRange({self.role()} {self.concept(1, False)})"),
                ("self", 0.4, lambda: f"ReflexiveObjectProperty({self.role()})"),
                ("counting", 1.5, lambda: f"FunctionalObjectProperty({simple})"),
                ("counting", 0.6, lambda: f"{self.rng.choice(['Irreflexive', 'Asymmetric'])}ObjectProperty({simple})"),
                ("counting", 0.4, lambda: f"DisjointObjectProperties(:r {self.role([':s'])})"),
                ("assertions", 2, lambda: f"ClassAssertion({self.concept(1, False)} {a})"),
                ("assertions", 2, lambda: f"ObjectPropertyAssertion({self.role()} {a} {b})"),
                ("assertions", 0.4, lambda: f"NegativeObjectPropertyAssertion({simple} {a} {b})"),
                ("assertions", 0.8, lambda: f"{self.rng.choice(['SameIndividual', 'DifferentIndividuals'])}({a} {b})"),
                ("nominals", 1.5, lambda: f"EquivalentClasses({self.name()} ObjectOneOf({a}))"),
                ("data", 1, lambda: "SubDataPropertyOf(:d :e)"),
                ("data", 1, lambda: f"FunctionalDataProperty({prop})"),
                ("data", 1, lambda: f"DataPropertyDomain({prop} {self.name()})"),
                ("data", 1, lambda: f"DataPropertyRange({prop} {self.range()})"),
                ("data", 3, lambda: f"DataPropertyAssertion({prop} {a} {self.literal()})"),
                ("data", 0.4, lambda: f"NegativeDataPropertyAssertion({prop} {a} {self.literal()})"),
                ("data booleans", 0.5, lambda: "DisjointDataProperties(:d :e)"),
                ("data", 2, lambda: f"HasKey({self.name()} {self.rng.choice([f'() ({prop})', f'({simple}) ()'])})"),
            ]
        )

    def frame(self, depth: int, used: list[str]) -> str:
        """A concept of FL⁻ with number restrictions, in which only the first class is negated."""

        def universal() -> str:
            return f"ObjectAllValuesFrom({self.role()} {self.frame(depth - 1, used)})"

        leaves: list[Option] = [
            ("", 5, lambda: self.rng.choice(used)),
            ("", 0.5, lambda: f"ObjectComplementOf({used[0]})"),
            ("", 1, lambda: f"ObjectSomeValuesFrom({self.role()} owl:Thing)"),
            ("", 1, lambda: self.count("Object", self.role(), "owl:Thing")),
        ]
        nested: list[Option] = [
            ("", 5, universal),
            (
                "",
                6,
                lambda: f"ObjectIntersectionOf({self.frame(0, used)} {universal()})",
            ),
        ]
        return self.pick(leaves + nested if depth > 0 else leaves)

    def axioms(self) -> list[str]:
        if self.fragment != "fl":
            return [self.axiom() for _ in range(self.rng.randint(4, 14))] + self.extras()
        kinds = ["EquivalentClasses", "EquivalentClasses", "SubClassOf"]
        defined = list(enumerate(self.classes))[1:]
        return [f"{self.rng.choice(kinds)}({name} {self.frame(2, self.classes[:place])})" for place, name in defined]


def ontology(fragment: str, seed: int) -> str:
    generator = Generator(fragment, seed)
    return document(generator.classes, generator.individuals, generator.axioms())


def document(classes: list[str], individuals: list[str], axioms: list[str]) -> str:
    kinds = {"Class": classes, "ObjectProperty": ROLES, "DataProperty": PROPERTIES, "NamedIndividual": individuals}
    lines = [
        "Prefix(:=<urn:test:>)",
        "Prefix(owl:=<http://www.w3.org/2002/07/owl#>)",
        "Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)",
        "Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)",
        "Ontology(<urn:test>",
        " ".join(f"Declaration({kind}({name}))" for kind, names in kinds.items() for name in names),
        *axioms,
        ")",
    ]
    return "\n".join(lines) + "\n"
