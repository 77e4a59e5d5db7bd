"""Words as they are written: not folded, not stemmed, and with their hyphens and apostrophes."""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Ints, Vocabulary, blank, zeros
from paralign._core.text cimport (
    BASE, IGNORED, KATAKANA, LETTER, NUMERAL, PUNCTUATION, SEPARATOR, WANTS_FINAL, cluster_state, extends_cluster
)

cdef enum:  # A word follows the one before it after punctuation, after a space, or with no gap.
    _APART, _SPACED, _TOUCHING

APART, SPACED, TOUCHING = _APART, _SPACED, _TOUCHING


def spell(
    const int32_t[::1] text not None,
    const int32_t[::1] starts not None,
    const int32_t[::1] stops not None,
    Vocabulary spellings not None,
):
    """The id of each span of `text`, which is code points, in `spellings`. New ones are added."""
    result = zeros("i", starts.shape[0])
    cdef int32_t[::1] ids = result
    cdef Py_ssize_t k
    with nogil:
        for k in range(starts.shape[0]):
            ids[k] = spellings.intern(&text[starts[k]], stops[k] - starts[k])
    return result


cdef inline bint is_apostrophe(int32_t point) noexcept nogil:
    return point == c"'" or point == 0x2019 or point == 0x2018 or point == c"`" or point == 0xB4


cdef inline bint joins(int32_t point) noexcept nogil:
    """Whether a punctuation mark belongs to the word that it stands inside."""
    return point == c"-" or point == c"." or point == c"&" or 0x2010 <= point <= 0x2011 or is_apostrophe(point)


@cython.final
cdef class Cutter:
    """Cuts text into words and leaves out punctuation. Scripts without spaces stay in characters or clusters.

    `classify` gives the kind of a character, and is asked once for each. Words are added to `spellings`.
    """

    cdef Vocabulary spellings
    cdef object classify
    cdef uint8_t[::1] kinds  # For each code point this has its kind plus one, or 0 until it is seen.
    cdef const int32_t[::1] text
    cdef Py_ssize_t end  # The segment in hand ends here.

    def __cinit__(self, Vocabulary spellings not None, classify):
        self.spellings, self.classify, self.kinds = spellings, classify, blank("B", 0x110000)

    cdef inline int kind(self, Py_ssize_t k) noexcept nogil:
        return self.kinds[self.text[k]] - 1 if k < self.end else SEPARATOR

    cdef Py_ssize_t letters_end(self, Py_ssize_t k) noexcept nogil:
        while IGNORED <= self.kind(k) <= NUMERAL:
            k += 1
        return k

    cdef Py_ssize_t word_end(self, Py_ssize_t start) noexcept nogil:
        cdef Py_ssize_t stop = self.letters_end(start), further
        while stop < self.end and joins(self.text[stop]) and LETTER <= self.kind(stop + 1) <= NUMERAL:
            further = self.letters_end(stop + 1)
            if is_apostrophe(self.text[stop]) and self.is_elided(start, stop, further):
                return stop + 1
            stop = further
        if start + 2 < stop < self.end and self.text[stop - 2] == c"." == self.text[stop]:  # U.S. keeps its last stop.
            return stop + 1
        return stop

    cdef bint is_elided(self, Py_ssize_t start, Py_ssize_t apostrophe, Py_ssize_t stop) noexcept nogil:
        """Whether an apostrophe ends a word, as in l'homme and dell'anno, but not in didn't or O'Brien."""
        return apostrophe - start <= 4 <= stop - apostrophe and c"O" != self.text[apostrophe - 1] < 0x80

    cdef Py_ssize_t character_end(self, Py_ssize_t k, int kind) noexcept nogil:
        """The end of an ideograph or a syllable with its marks, or of a run of katakana."""
        k += 1
        while self.kind(k) == IGNORED or self.kind(k) == kind == KATAKANA:
            k += 1
        return k

    cdef Py_ssize_t cluster_end(self, Py_ssize_t k) noexcept nogil:
        """The end of a cluster of Thai, Lao, Khmer or Myanmar."""
        cdef int state = cluster_state(WANTS_FINAL, self.kind(k))
        k += 1
        while self.kind(k) == IGNORED or extends_cluster(state, self.kind(k)):
            if self.kind(k) != IGNORED:
                state = cluster_state(state, self.kind(k))
            k += 1
        return k

    def cut(self, const int32_t[::1] text not None, const int32_t[::1] lengths not None):
        """`text` is the code points of segments that have these `lengths`.

        Returns each word's id in `spellings`, each word's joint, and each segment's number of words.
        """
        cdef Ints words = Ints(), sizes = Ints()
        joints = zeros("B", text.shape[0])
        cdef uint8_t[::1] joint_of = joints
        cdef Py_ssize_t segment, k, stop, n_before
        cdef uint8_t joint
        cdef int kind
        self.text, self.end = text, 0
        with nogil:
            for k in range(text.shape[0]):
                if not self.kinds[text[k]]:
                    with gil:
                        self.kinds[text[k]] = self.classify(chr(text[k])) + 1
            for segment in range(lengths.shape[0]):
                k, joint, n_before = self.end, _APART, words.size
                self.end = min(k + lengths[segment], text.shape[0])
                while k < self.end:
                    kind, stop = self.kind(k), k + 1
                    if kind == SEPARATOR or kind == PUNCTUATION:
                        joint = min(joint, <uint8_t>(_SPACED if kind == SEPARATOR else _APART))
                    elif kind != IGNORED:
                        if kind >= BASE:
                            stop = self.cluster_end(k)
                        else:
                            stop = self.word_end(k) if kind <= NUMERAL else self.character_end(k, kind)
                        joint_of[words.size], joint = joint, _TOUCHING
                        words.push(self.spellings.intern(&text[k], stop - k))
                    k = stop
                sizes.push(<int32_t>(words.size - n_before))
        return words.to_array(), joints[:words.size], sizes.to_array()
