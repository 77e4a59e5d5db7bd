"""A table of the phrase pairs that agree with a word alignment, from which a part can be held out."""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memcpy

from paralign._core.common cimport Buffer, zeros
from paralign._core.common cimport Vocabulary


cdef class PhraseTable:
    """``phrases[n, i]`` is the id of the n + 1 source tokens from i, or -1 if they need no entry.

    A phrase is translated by the span of its links, if no other token links into that span, and by that
    span with the unlinked token before it. An unlinked token alone is translated by nothing.
    Each phrase keeps its `n_options` most frequent translations.
    """

    def __init__(
        self,
        const int32_t[:, ::1] phrases not None,
        Py_ssize_t n_phrases,
        const int32_t[::1] links not None,
        const int32_t[::1] target not None,
        const int32_t[::1] target_offsets not None,
        Py_ssize_t n_options,
    ):
        self.phrases, self.starts, self.counts = phrases, zeros("i", n_phrases + 1), zeros("i", n_phrases)
        self.entries, self.uses, self.first_use = Buffer(), Buffer(), Buffer()
        cdef Vocabulary pairs = Vocabulary()
        cdef uint8_t[::1] linked = zeros("B", target.shape[0] + 1), opens = zeros("B", target.shape[0] + 1)
        cdef Py_ssize_t i, j, n, phrase, low, high, n_links, n_inside
        with nogil:
            for i in range(target_offsets.shape[0]):
                opens[target_offsets[i]] = 1
            for i in range(links.shape[0]):
                if links[i] >= 0:
                    linked[links[i]] = 1
            self.first_use.push(0)
            for i in range(links.shape[0]):
                low, high, n_links = target.shape[0], 0, 0
                for n in range(phrases.shape[0]):
                    phrase = phrases[n, i]
                    if phrase < 0:
                        break
                    self.counts[phrase] += 1
                    if links[i + n] >= 0:
                        low, high, n_links = min(low, links[i + n]), max(high, links[i + n] + 1), n_links + 1
                    if n_links == 0 and n == 0:
                        self._collect(phrase, &target[0], 0, pairs)
                    elif n_links and high - low <= MAX_TARGET:
                        n_inside = 0
                        for j in range(low, high):
                            n_inside += linked[j]
                        if n_inside == n_links:
                            self._collect(phrase, &target[low], high - low, pairs)
                            if high - low < MAX_TARGET and not opens[low] and not linked[low - 1]:
                                self._collect(phrase, &target[low - 1], high - low + 1, pairs)
                self.first_use.push(<int32_t>(self.uses.size // 4))
        self._arrange(pairs, n_options)

    def options(self, Py_ssize_t phrase):
        """The translations of a phrase, as (word ids, count), most frequent first."""
        cdef Entry *entries = <Entry *>self.entries.data
        return [
            (tuple([entries[e].words[k] for k in range(entries[e].length)]), entries[e].count)
            for e in range(self.starts[phrase], self.starts[phrase + 1])
        ]

    cdef int _collect(
        self, Py_ssize_t phrase, const int32_t *words, Py_ssize_t length, Vocabulary pairs
    ) except -1 nogil:
        cdef int32_t key[1 + MAX_TARGET]
        key[0] = <int32_t>phrase
        memcpy(key + 1, words, 4 * length)
        return self.uses.push(pairs.intern(key, 1 + length))

    cdef int _arrange(self, Vocabulary pairs, Py_ssize_t n_options) except -1:
        """Lays out each phrase's best pairs as entries, and makes `uses` refer to those."""
        cdef int32_t[::1] tallies = zeros("i", pairs.n_words), entry_of = zeros("i", pairs.n_words)
        cdef int32_t[::1] sizes = zeros("i", self.counts.shape[0])
        cdef int32_t *uses = <int32_t *>self.uses.data
        cdef Buffer scratch = Buffer()
        cdef int32_t *ranked
        cdef Entry *entries
        cdef Py_ssize_t k, pair, phrase, first, n_entries
        with nogil:
            for k in range(self.uses.size // 4):
                tallies[uses[k]] += 1
            for pair in range(pairs.n_words):
                sizes[pairs.spelling(pair)[0]] += 1
                entry_of[pair] = -1
            for phrase in range(sizes.shape[0]):
                self.starts[phrase + 1] = self.starts[phrase] + <int32_t>min(sizes[phrase], n_options)
                sizes[phrase] = 0
            n_entries = self.starts[sizes.shape[0]]
            ranked = <int32_t *>scratch.reserve(4 * n_entries)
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
            entries = <Entry *>self.entries.zeroed(n_entries * sizeof(Entry))
            for k in range(n_entries):
                pair = ranked[k]
                entry_of[pair] = <int32_t>k
                entries[k].count, entries[k].length = tallies[pair], <int32_t>pairs.length(pair) - 1
                memcpy(entries[k].words, pairs.spelling(pair) + 1, 4 * entries[k].length)
            for k in range(self.uses.size // 4):
                uses[k] = entry_of[uses[k]]
        return 0

    cdef void add_tokens(self, Py_ssize_t first, Py_ssize_t last, int32_t times) noexcept nogil:
        """Adds these source tokens' counts `times` over: -1 holds them out, and 1 restores them."""
        cdef const int32_t *uses = <int32_t *>self.uses.data
        cdef const int32_t *first_use = <int32_t *>self.first_use.data
        cdef Py_ssize_t n, k
        for n in range(self.phrases.shape[0]):
            for k in range(first, last):
                if self.phrases[n, k] >= 0:
                    self.counts[self.phrases[n, k]] += times
        for k in range(first_use[first], first_use[last]):
            if uses[k] >= 0:
                (<Entry *>self.entries.data)[uses[k]].count += times
