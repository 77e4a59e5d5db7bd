"""Finds a dictionary's words and phrases in a text, and gives each phrase that occurs a token of its own."""

from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, Vocabulary, zeros

cdef enum:
    MAX_PHRASE = 8  # A phrase has at most this many tokens.

cdef enum:
    NO_ENTRY = -2  # The prefix only starts longer entries.
    NOT_SEEN = -1  # The prefix is an entry, and has not occurred yet.


def add_phrases(
    Vocabulary words not None,
    const int32_t[::1] ids not None,
    const int32_t[::1] offsets not None,
    const int32_t[::1] entry_ids not None,
    const int32_t[::1] entry_offsets not None,
):
    """Returns the text's new ids and offsets, and each entry's id, or -1 if it does not occur.

    The entries are runs of the text's ids, with -1 for a word that the text lacks. A phrase's token follows
    that of its first word, and is added to `words` as its words joined by spaces.
    """
    cdef Py_ssize_t n_entries = entry_offsets.shape[0] - 1, entry, sentence, k, length, part, letter
    result = zeros("i", offsets.shape[0]), zeros("i", n_entries)
    cdef int32_t[::1] new_offsets = result[0], found = result[1]
    cdef Vocabulary prefixes = Vocabulary()  # Its "characters" are ids.
    cdef Ints new_ids = Ints(), spelling = Ints()
    cdef Ints tokens = Ints()  # Each prefix has NO_ENTRY, NOT_SEEN or the id of its token.
    cdef int32_t prefix
    with nogil:
        for entry in range(n_entries):
            k, length = entry_offsets[entry], entry_offsets[entry + 1] - entry_offsets[entry]
            found[entry] = -1
            part = 0
            while part < length and entry_ids[k + part] >= 0:
                part += 1
            if 1 < part == length <= MAX_PHRASE:
                for part in range(2, length + 1):
                    found[entry] = prefixes.intern(&entry_ids[k], part)
                    if prefixes.n_words > tokens.size:
                        tokens.push(NO_ENTRY)
                tokens.items[found[entry]] = NOT_SEEN
        for sentence in range(offsets.shape[0] - 1):
            for k in range(offsets[sentence], offsets[sentence + 1]):
                new_ids.push(ids[k])
                for length in range(2, min(offsets[sentence + 1] - k, MAX_PHRASE) + 1):
                    prefix = prefixes.find(&ids[k], length)
                    if prefix < 0:
                        break
                    if tokens.items[prefix] == NOT_SEEN:
                        spelling.size = 0
                        for part in range(k, k + length):
                            for letter in range(words.length(ids[part])):
                                spelling.push(words.spelling(ids[part])[letter])
                            spelling.push(c" ")
                        tokens.items[prefix] = words.intern(&spelling.items[0], spelling.size - 1)
                    if tokens.items[prefix] >= 0:
                        new_ids.push(tokens.items[prefix])
            new_offsets[sentence + 1] = <int32_t>new_ids.size
        for entry in range(n_entries):
            if entry_offsets[entry + 1] - entry_offsets[entry] == 1:
                found[entry] = entry_ids[entry_offsets[entry]]
            elif found[entry] >= 0:
                found[entry] = tokens.items[found[entry]]
    return new_ids.to_array(), *result


def count_found(const int32_t[::1] sources not None, const int32_t[::1] targets not None):
    """The number of entries that have both sides found."""
    cdef Py_ssize_t k, n_found = 0
    with nogil:
        for k in range(min(sources.shape[0], targets.shape[0])):
            n_found += sources[k] >= 0 and targets[k] >= 0
    return n_found
