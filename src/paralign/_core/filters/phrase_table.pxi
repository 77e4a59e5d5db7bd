"""A table of the phrase pairs that agree with a word alignment, from which a part can be held out."""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Ints, Vocabulary, blank

cdef enum:
    MAX_TARGET = 6  # A translation has at most this many tokens.

cdef struct Entry:
    int32_t count  # The phrase has this translation so many times, outside the part that is held out.
    int32_t length


@cython.final
cdef class PhraseTable:
    """``phrases[n, i]`` is the id of the n + 1 source tokens from i, or -1 if they need no entry.

    `partners` has the target token that each source token is linked to, or -1.
    A phrase is translated by the span of its links, if no other token links into that span, and by that
    span with the unlinked token before it. An unlinked token alone is translated by nothing.
    Each phrase keeps its `n_options` most frequent translations.
    """

    cdef const int32_t[:, ::1] phrases
    cdef const int32_t[::1] target
    cdef int32_t[::1] starts, counts  # For each phrase these have its first entry and its number of occurrences.
    cdef Entry[::1] entries
    cdef int32_t[:, ::1] words  # Each entry has a row with the words of its translation.
    cdef Ints uses, first_use  # These list the entries that each source token gave rise to.

    def __init__(
        self,
        const int32_t[:, ::1] phrases not None,
        Py_ssize_t n_phrases,
        const int32_t[::1] partners not None,
        const int32_t[::1] target not None,
        const int32_t[::1] target_offsets not None,
        Py_ssize_t n_options,
    ):
        self.phrases, self.starts, self.counts = phrases, blank("i", n_phrases + 1), blank("i", n_phrases)
        self.target, self.uses, self.first_use = target, Ints(), Ints()
        cdef Vocabulary pairs = Vocabulary()
        cdef uint8_t[::1] linked = blank("B", target.shape[0] + 1), opens = blank("B", target.shape[0] + 1)
        cdef Py_ssize_t i, j, n, phrase, low, high, n_links, n_inside
        with nogil:
            for i in range(target_offsets.shape[0]):
                opens[target_offsets[i]] = 1
            for i in range(partners.shape[0]):
                if partners[i] >= 0:
                    linked[partners[i]] = 1
            self.first_use.push(0)
            for i in range(partners.shape[0]):
                low, high, n_links = target.shape[0], 0, 0
                for n in range(phrases.shape[0]):
                    phrase = phrases[n, i]
                    if phrase < 0:
                        break
                    self.counts[phrase] += 1
                    if partners[i + n] >= 0:
                        low, high = min(low, partners[i + n]), max(high, partners[i + n] + 1)
                        n_links += 1
                    if n_links == 0 and n == 0:
                        self._collect(phrase, 0, 0, pairs)
                    elif n_links and high - low <= MAX_TARGET:
                        n_inside = 0
                        for j in range(low, high):
                            n_inside += linked[j]
                        if n_inside == n_links:
                            self._collect(phrase, low, high - low, pairs)
                            if high - low < MAX_TARGET and not opens[low] and not linked[low - 1]:
                                self._collect(phrase, low - 1, high - low + 1, pairs)
                self.first_use.push(<int32_t>self.uses.size)
        self._arrange(pairs, n_options)

    def options(self, Py_ssize_t phrase):
        """The translations of a phrase, as (word ids, count), most frequent first."""
        return [
            (tuple(self.words[e, :self.entries[e].length]), self.entries[e].count)
            for e in range(self.starts[phrase], self.starts[phrase + 1])
        ]

    cdef int _collect(self, Py_ssize_t phrase, Py_ssize_t first, Py_ssize_t length, Vocabulary pairs) except -1 nogil:
        """Notes that `phrase` is translated by `length` target tokens from `first`."""
        cdef int32_t key[1 + MAX_TARGET]
        cdef Py_ssize_t k
        key[0] = <int32_t>phrase
        for k in range(length):
            key[1 + k] = self.target[first + k]
        return self.uses.push(pairs.intern(key, 1 + length))

    cdef int _arrange(self, Vocabulary pairs, Py_ssize_t n_options) except -1:
        """Lays out each phrase's best pairs as entries, and makes `uses` refer to those."""
        cdef int32_t[::1] tallies = blank("i", pairs.n_words), entry_of = blank("i", pairs.n_words)
        cdef int32_t[::1] sizes = blank("i", self.counts.shape[0])
        cdef int32_t[::1] uses = self.uses.items, ranked = blank("i", pairs.n_words)
        cdef Py_ssize_t k, at, pair, phrase, first, n_entries
        with nogil:
            for k in range(self.uses.size):
                tallies[uses[k]] += 1
            for pair in range(pairs.n_words):
                sizes[pairs.spelling(pair)[0]] += 1
                entry_of[pair] = -1
            for phrase in range(sizes.shape[0]):
                self.starts[phrase + 1] = self.starts[phrase] + <int32_t>min(sizes[phrase], n_options)
                sizes[phrase] = 0
            n_entries = self.starts[sizes.shape[0]]
            for pair in range(pairs.n_words):
                phrase = pairs.spelling(pair)[0]
                first = self.starts[phrase]
                if sizes[phrase] < n_options:
                    sizes[phrase] += 1
                elif tallies[pair] <= tallies[ranked[first + n_options - 1]]:
                    continue
                k = first + sizes[phrase] - 1
                while k > first and tallies[ranked[k - 1]] < tallies[pair]:
                    ranked[k] = ranked[k - 1]
                    k -= 1
                ranked[k] = <int32_t>pair
        self.entries, self.words = blank("ii", n_entries), blank("i", n_entries, MAX_TARGET)
        with nogil:
            for k in range(n_entries):
                pair = ranked[k]
                entry_of[pair] = <int32_t>k
                self.entries[k] = Entry(tallies[pair], <int32_t>pairs.length(pair) - 1)
                for at in range(self.entries[k].length):
                    self.words[k, at] = pairs.spelling(pair)[1 + at]
            for k in range(self.uses.size):
                uses[k] = entry_of[uses[k]]
        return 0

    cdef void add_tokens(self, Py_ssize_t first, Py_ssize_t last, int32_t times) noexcept nogil:
        """Adds these source tokens' counts `times` over: -1 holds them out, and 1 restores them."""
        cdef Py_ssize_t n, k
        for n in range(self.phrases.shape[0]):
            for k in range(first, last):
                if self.phrases[n, k] >= 0:
                    self.counts[self.phrases[n, k]] += times
        for k in range(self.first_use.items[first], self.first_use.items[last]):
            if self.uses.items[k] >= 0:
                self.entries[self.uses.items[k]].count += times
