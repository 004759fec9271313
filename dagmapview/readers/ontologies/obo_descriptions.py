"""Definitions, synonyms and cross-references, parsed from a term's stanzas when asked for."""

import pickle
import re
import zlib
from collections.abc import Mapping, Sequence
from functools import cached_property

from dagmapview.model.graph.hierarchy import Description, Descriptions
from dagmapview.readers.ontologies.obo_syntax import Span, plain, quoted, tag_pattern, tagged_lines, words

_SYNONYM = tag_pattern("(?:exact_|narrow_|broad_|related_)?synonym")
_PROSE = tag_pattern("def|comment|xref|xref_analog|xref_unk|xref_unknown")


class OboDescriptions(Descriptions):
    def __init__(self, text: str, stanzas: Mapping[int, tuple[Span, ...]]) -> None:
        self._source, self._packed = (text, stanzas), b""

    def __getstate__(self) -> dict[str, bytes]:
        """The text is most of a cached file, and a map is drawn without it."""
        return {"_packed": self._packed or zlib.compress(pickle.dumps(self._source), 1)}

    @cached_property
    def _source(self) -> tuple[str, Mapping[int, tuple[Span, ...]]]:
        text, stanzas = pickle.loads(zlib.decompress(self._packed))
        return text, stanzas

    def of(self, term: int) -> Description:
        lines = self._lines(_PROSE, term)
        xrefs = (words(raw)[:1] for tag, raw in lines if tag.startswith("xref"))
        return Description(
            definition=next((quoted(raw) for tag, raw in lines if tag == "def"), ""),
            comment=" ".join(plain(raw) for tag, raw in lines if tag == "comment"),
            synonyms=tuple(dict.fromkeys(self.synonyms(term))),
            xrefs=tuple(dict.fromkeys(word for first in xrefs for word in first)),
        )

    def synonyms(self, term: int) -> Sequence[str]:
        return [text for _, raw in self._lines(_SYNONYM, term) if (text := quoted(raw))]

    def _lines(self, pattern: re.Pattern[str], term: int) -> list[tuple[str, str]]:
        text, stanzas = self._source
        return [line for span in stanzas.get(term, ()) for line in tagged_lines(pattern, text, span)]
