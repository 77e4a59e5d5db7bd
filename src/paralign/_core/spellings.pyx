"""Words as they are written, recovered from the spans of tokens."""

from libc.stdint cimport int32_t, uint8_t, uint32_t

from paralign._core.buffers cimport Buffer, zeros
from paralign._core.vocabulary cimport Vocabulary

cdef enum:  # What a token is.
    _MARK, _SPACED_SCRIPT, _UNSPACED_SCRIPT

cdef enum:  # How a word stands to the one before it: after punctuation, after a space, or with no gap.
    _APART, _SPACED, _TOUCHING

MARK, SPACED_SCRIPT, UNSPACED_SCRIPT = _MARK, _SPACED_SCRIPT, _UNSPACED_SCRIPT
APART, SPACED, TOUCHING = _APART, _SPACED, _TOUCHING


def spell(
    const uint32_t[::1] text not None,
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
            ids[k] = spellings.intern(<const int32_t *>&text[starts[k]], stops[k] - starts[k])
    return result


cdef inline bint is_apostrophe(uint32_t point) noexcept nogil:
    return point == c"'" or point == 0x2019 or point == 0x2018 or point == c"`" or point == 0xB4


cdef inline bint joins(uint32_t point) noexcept nogil:
    """Whether a mark belongs to the word that it stands inside."""
    return point == c"-" or point == c"." or point == c"&" or 0x2010 <= point <= 0x2011 or is_apostrophe(point)


cdef class Cutter:
    cdef const uint32_t[::1] text
    cdef const int32_t[::1] ids, starts, stops
    cdef const uint8_t[::1] kinds
    cdef Vocabulary spellings
    cdef Buffer words, joints
    cdef int32_t end  # of the last word
    cdef uint8_t kind  # of the last word, or _MARK if punctuation has come since

    cdef int emit(self, int32_t start, int32_t stop, uint8_t kind) except -1 nogil:
        cdef uint8_t joint = _APART if self.kind == _MARK else _SPACED if start > self.end else _TOUCHING
        if start < stop:
            self.words.push(self.spellings.intern(<const int32_t *>&self.text[start], stop - start))
            (<uint8_t *>self.joints.extend(1))[0] = joint
            self.end, self.kind = stop, kind
        return 0

    cdef Py_ssize_t take_word(self, Py_ssize_t k, Py_ssize_t n) except -1 nogil:
        """Emits the word that starts with token k, and returns the token after it."""
        cdef int32_t start = self.starts[k], stop = self.stops[k]
        cdef Py_ssize_t after
        k += 1
        while k < n:
            after = k + (self.kinds[self.ids[k]] == _MARK)
            if after == n or self.kinds[self.ids[after]] != _SPACED_SCRIPT or self.starts[after] > stop + 1:
                break
            if self.starts[after] > stop:
                if not joins(self.text[stop]):
                    break
                if self.is_elided(start, stop, self.stops[after]):
                    self.emit(start, stop + 1, _SPACED_SCRIPT)
                    return after
            stop, k = self.stops[after], after + 1
        if stop - start > 2 and self.text[stop - 2] == c"." and self.text[stop] == c".":  # as in U.S.
            stop, k = stop + 1, k + 1
        self.emit(start, stop, _SPACED_SCRIPT)
        return k

    cdef bint is_elided(self, int32_t start, int32_t mark, int32_t stop) noexcept nogil:
        """Whether an apostrophe ends a word, as in l'homme and dell'anno, but not in didn't or O'Brien."""
        return (
            is_apostrophe(self.text[mark])
            and mark - start <= 4 < stop - mark + 1
            and self.text[mark - 1] < 0x80
            and self.text[mark - 1] != c"O"
        )

    cdef int take_sentence(self, Py_ssize_t k, Py_ssize_t n) except -1 nogil:
        cdef int32_t start
        self.kind = _MARK
        while k < n:
            if self.kinds[self.ids[k]] == _SPACED_SCRIPT:
                k = self.take_word(k, n)
                continue
            if self.kinds[self.ids[k]] == _MARK:
                self.kind = _MARK
            else:  # Tokens of two clusters overlap, and each cluster is emitted once.
                start = max(self.starts[k], self.end)
                if k + 1 < n and start < self.starts[k + 1] < self.stops[k]:
                    self.emit(start, self.starts[k + 1], _UNSPACED_SCRIPT)
                    start = self.end
                self.emit(start, self.stops[k], _UNSPACED_SCRIPT)
            k += 1
        return 0


def cut_words(const uint32_t[::1] text not None, tokens, const uint8_t[::1] kinds not None, Vocabulary spellings):
    """Joins `tokens` into words and leaves out punctuation. Scripts without spaces stay in characters.

    `text` is the code points of the lines that were tokenised, each with its line feed. `kinds` is by token
    id. Returns each word's id in `spellings`, each word's joint, and each sentence's number of words.
    """
    cdef Cutter cutter = Cutter()
    cutter.text, cutter.kinds, cutter.spellings = text, kinds, spellings
    cutter.ids, cutter.starts, cutter.stops = tokens.ids, tokens.starts, tokens.stops
    cutter.words, cutter.joints = Buffer(), Buffer()
    cdef const int32_t[::1] offsets = tokens.offsets
    cdef Buffer sizes = Buffer()
    cdef Py_ssize_t sentence, before
    with nogil:
        for sentence in range(offsets.shape[0] - 1):
            before = cutter.joints.size
            cutter.take_sentence(offsets[sentence], offsets[sentence + 1])
            sizes.push(<int32_t>(cutter.joints.size - before))
    return cutter.words.to_array("i"), cutter.joints.to_array("B"), sizes.to_array("i")
