"""What is known about the relations of the OBO ontologies."""

ONTOLOGY_DEFAULT = ("is_a", "part_of")  # also the only ones that pass genes upwards
CONTAINS = "contains"  # in formats that name no relation

# These point from child to parent. The order is their precedence: the first gives a region its
# colour, and is the last to be set aside in a cycle.
UPWARD = ("is_a", "part_of", "regulates", "positively_regulates", "negatively_regulates")

# Many ontologies write a relation's id in the Relation Ontology where GO writes its name.
USUAL_NAMES = {
    "BFO:0000050": "part_of",
    "BFO:0000051": "has_part",
    "OBO_REL:is_a": "is_a",
    "OBO_REL:part_of": "part_of",
    "RO:0002211": "regulates",
    "RO:0002212": "negatively_regulates",
    "RO:0002213": "positively_regulates",
}


def precedence(relation: str) -> int:
    return UPWARD.index(relation) if relation in UPWARD else len(UPWARD)


def usual_relation(text: str) -> str | None:
    """The usual name of a relation's id or label, if it is one of those that have any."""
    name = USUAL_NAMES.get(text, text.strip().lower().replace(" ", "_"))
    return name if name in USUAL_NAMES.values() else None
