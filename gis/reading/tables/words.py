"""This module splits a header or a name into words, whatever its case, accents and separators."""

from __future__ import annotations

import functools
import re
import unicodedata

LONGEST_TEXT = 200  # The rest of a header or a name is ignored.
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "\u0131": "i"})


@functools.lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Return a text's words, in lower case. Numbers, the slash and currency signs are words too."""
    text = unicodedata.normalize("NFKC", text[:LONGEST_TEXT])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=Per)(?=[A-Z])", " ", text)  # e.g. costPerM
    text = re.sub(r"(?<=[^\W\d_])-\s+(?=[a-zäöü])|\u00ad\s*", "", text)  # Undo hyphenation.
    letters = unicodedata.normalize("NFD", text.casefold().translate(_LETTERS))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W\d_]+|[0-9]+|[/€$£¥₹]", plain))


def vocabulary(words: str) -> frozenset[str]:
    """Return a set of words, spelled as `words_of` gives them."""
    return frozenset(word for each in words.split() for word in words_of(each))
