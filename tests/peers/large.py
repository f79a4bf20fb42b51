"""Random ontologies with dozens of classes and individuals, past the sizes at which the engines change their method."""

from collections.abc import Callable

from ontologies import Generator, document

PIECES = 40


def wide_axiom(generator: Generator, classes: list[str], individuals: list[str]) -> str:
    """One with many operands."""
    rng, name = generator.rng, generator.name()

    def some(names: list[str], fewest: int, most: int) -> str:
        return " ".join(rng.sample(names, rng.randint(fewest, most)))

    def path() -> str:
        steps = rng.sample(individuals, rng.randint(8, len(individuals)))
        pairs = zip(steps, steps[1:], strict=False)
        return "\n".join(f"ObjectPropertyAssertion({generator.role()} {a} {b})" for a, b in pairs)

    return generator.pick(
        [
            ("", 2, lambda: f"DisjointClasses({some(classes, 5, 22)})"),
            ("", 1, lambda: f"EquivalentClasses({name} ObjectIntersectionOf({some(classes, 3, 9)}))"),
            ("", 1, lambda: f"SubClassOf(ObjectUnionOf({some(classes, 3, 20)}) {name})"),
            ("booleans", 2, lambda: f"SubClassOf({name} ObjectUnionOf({some(classes, 3, 20)}))"),
            ("assertions", 3, path),
            ("assertions", 1, lambda: f"DifferentIndividuals({some(individuals, 5, 26)})"),
            ("nominals booleans", 1, lambda: f"EquivalentClasses({name} ObjectOneOf({some(individuals, 2, 20)}))"),
        ]
    )


def ontology(fragment: str, seed: int, is_lively: Callable[[str], bool]) -> str:
    """So many random axioms would contradict each other, so a piece stays only if `is_lively` accepts the whole.

    The last piece stays in any case, or a contradiction that the judge alone sees would never be looked at.
    """
    generator = Generator(fragment, seed)
    rng = generator.rng
    classes = [f":C{number}" for number in range(rng.randint(30, 80))]
    individuals = [f":i{number}" for number in range(rng.randint(26, 50))]
    axioms: list[str] = []
    # A class for an individual shows its types in the taxonomy.
    shown = individuals[:: rng.randint(1, 8)] if "nominals" in generator.features else []
    declared = classes + [f"{individual}Only" for individual in shown]
    axioms += [f"EquivalentClasses({individual}Only ObjectOneOf({individual}))" for individual in shown]
    for left in reversed(range(PIECES)):
        generator.classes, generator.individuals = rng.sample(classes, 6), rng.sample(individuals, 3)
        is_wide = rng.random() < 0.2
        piece = [wide_axiom(generator, classes, individuals)] if is_wide else [generator.axiom() for _ in range(3)]
        if not left or is_lively(document(declared, individuals, axioms + piece)):
            axioms += piece
    return document(declared, individuals, axioms)
