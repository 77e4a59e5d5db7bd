"""Finds a dictionary's words and phrases in a text, and gives each phrase that occurs a token of its own."""

from libc.stdint cimport int32_t
from libc.string cimport memcpy

from paralign._core.common cimport Buffer, zeros
from paralign._core.common cimport Vocabulary

cdef enum:
    MAX_PHRASE = 8  # tokens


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
    cdef Py_ssize_t n_entries = entry_offsets.shape[0] - 1, entry, sentence, k, length, part
    result = zeros("i", offsets.shape[0]), zeros("i", n_entries)
    cdef int32_t[::1] new_offsets = result[0], found = result[1]
    cdef Vocabulary prefixes = Vocabulary()  # whose "characters" are ids
    cdef Buffer new_ids = Buffer(), spelling = Buffer(), states = Buffer()
    cdef int32_t *token  # for each prefix: -2 if it is no entry, -1 until it is seen, then its id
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
                    if 4 * prefixes.n_words > states.size:
                        states.push(-2)
                (<int32_t *>states.data)[found[entry]] = -1
        token = <int32_t *>states.data
        for sentence in range(offsets.shape[0] - 1):
            for k in range(offsets[sentence], offsets[sentence + 1]):
                new_ids.push(ids[k])
                for length in range(2, min(offsets[sentence + 1] - k, MAX_PHRASE) + 1):
                    prefix = prefixes.find(&ids[k], length)
                    if prefix < 0:
                        break
                    if token[prefix] == -1:
                        spelling.size = 0
                        for part in range(k, k + length):
                            memcpy(
                                spelling.extend(4 * words.length(ids[part])),
                                words.spelling(ids[part]),
                                4 * words.length(ids[part]),
                            )
                            spelling.push(c" ")
                        token[prefix] = words.intern(<int32_t *>spelling.data, spelling.size // 4 - 1)
                    if token[prefix] >= 0:
                        new_ids.push(token[prefix])
            new_offsets[sentence + 1] = <int32_t>(new_ids.size // 4)
        for entry in range(n_entries):
            if entry_offsets[entry + 1] - entry_offsets[entry] == 1:
                found[entry] = entry_ids[entry_offsets[entry]]
            elif found[entry] >= 0:
                found[entry] = token[found[entry]]
    return new_ids.to_array("i"), *result


def count_found(const int32_t[::1] sources not None, const int32_t[::1] targets not None):
    """The number of entries that have both sides found."""
    cdef Py_ssize_t k, n_found = 0
    with nogil:
        for k in range(min(sources.shape[0], targets.shape[0])):
            n_found += sources[k] >= 0 and targets[k] >= 0
    return n_found
