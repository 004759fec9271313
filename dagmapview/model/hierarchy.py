"""Everything that a file says, before any view option is applied."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dagmapview.model.arrays import Flags, Ints
from dagmapview.model.errors import InputError, Notice
from dagmapview.model.relations import precedence

MOST_TERMS = 5_000_000


@dataclass(frozen=True)
class Description:
    definition: str = ""
    comment: str = ""
    synonyms: tuple[str, ...] = ()
    xrefs: tuple[str, ...] = ()


class Descriptions:
    """The prose about terms, which a reader parses only when asked. By default there is none."""

    def of(self, term: int) -> Description:
        return Description()

    def synonyms(self, term: int) -> Sequence[str]:
        return ()


@dataclass(frozen=True, eq=False)
class Links:
    """One `source relation target` statement a row. In an ontology the source is the child."""

    source: Ints
    target: Ints
    relation: Ints  # an index into `relations`
    relations: tuple[str, ...]  # in order of precedence

    @classmethod
    def collect(cls, sources: Sequence[int], targets: Sequence[int], relations: Sequence[str]) -> "Links":
        names = tuple(sorted(set(relations), key=lambda name: (precedence(name), name)))
        index = {name: i for i, name in enumerate(names)}
        return cls(
            np.array(sources, np.int64),
            np.array(targets, np.int64),
            np.array([index[name] for name in relations], np.int64),
            names,
        )


@dataclass(frozen=True, eq=False, repr=False)
class Hierarchy:
    """Terms and the links between them. A term is its index into `ids`."""

    source: str  # the file, as messages name it
    title: str
    ids: Sequence[str]
    names: Sequence[str]
    links: Links
    is_ontology: bool
    obsolete: Flags
    undefined: Flags  # linked to, but not described in the file
    namespaces: Mapping[int, str] = field(default_factory=dict)
    alt_ids: Mapping[str, int] = field(default_factory=dict)
    replaced_by: Mapping[int, Sequence[str]] = field(default_factory=dict)
    consider: Mapping[int, Sequence[str]] = field(default_factory=dict)
    descriptions: Descriptions = field(default_factory=Descriptions)
    release: str = ""
    credit: str = ""
    is_bundled: bool = False
    notices: tuple[Notice, ...] = ()

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        return f"<{self.title}: {len(self) - int(self.obsolete.sum()):,} terms>"

    def find(self, identifier: str) -> int | None:
        """The term with this id or alt id. A live term wins over an obsolete one."""
        term = self._index.get(identifier)
        if term is None or self.obsolete[term]:
            merged = self.alt_ids.get(identifier)
            if merged is not None and (term is None or not self.obsolete[merged]):
                return merged
        return term

    def live_term(self, identifier: str) -> int:
        """The term that a user means by an id, or by a name or another letter case if that is unique."""
        term = self.find(identifier)
        if term is None:
            term = self._only_match(identifier)
        if self.obsolete[term]:
            advice = "".join(
                f"; {verb} {', '.join(others[term])}"
                for verb, others in (("it is replaced by", self.replaced_by), ("consider", self.consider))
                if term in others
            )
            raise InputError(f"{self.source}: {identifier} is obsolete and not on the map{advice}")
        return term

    def _only_match(self, text: str) -> int:
        wanted = text.strip().casefold()
        matches = [
            term
            for term, (identifier, name) in enumerate(zip(self.ids, self.names, strict=True))
            if wanted in (identifier.casefold(), name.casefold())
        ]
        matches = [term for term in matches if not self.obsolete[term]] or matches
        if not matches:
            raise InputError(f"{self.source}: there is no term {text!r}")
        if len(matches) > 1:
            candidates = [self.ids[term] for term in matches]
            raise InputError(str(Notice(f"{self.source}: {text!r} could be several terms", candidates)))
        return matches[0]

    @cached_property
    def _index(self) -> dict[str, int]:
        return {identifier: term for term, identifier in enumerate(self.ids)}


def check_term_count(count: int, source: str) -> None:
    if count > MOST_TERMS:
        raise InputError(f"{source}: more than the limit of {MOST_TERMS:,} terms")
