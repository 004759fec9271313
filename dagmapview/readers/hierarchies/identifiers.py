"""Ids for the terms of formats in which names repeat."""

from collections import Counter
from collections.abc import Collection, Sequence

_LONGEST = 200  # a deep tree of one name would make ids grow without end


def distinct_ids(wishes: Sequence[str], parents: Sequence[int], favoured: Collection[int] = ()) -> list[str]:
    """A wish that several terms have gets the parent's id before it, except for the `favoured`.

    Parents come before their children, and a root's is -1.
    """
    uses, ids = Counter(wishes), list(wishes)
    taken = set(wishes)
    kept = {wishes[term] for term in favoured}
    for term, (wish, parent) in enumerate(zip(wishes, parents, strict=True)):
        if uses[wish] == 1 or term in favoured:
            continue
        if parent < 0 and wish not in kept:
            kept.add(wish)
            continue
        name = f"{ids[parent]}/{wish}" if parent >= 0 and len(ids[parent]) < _LONGEST else wish
        while name in taken:
            name = f"{name}#{term + 1}"
        ids[term] = name
        taken.add(name)
    return ids
