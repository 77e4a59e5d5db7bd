"""Finds names that sound like words of another script. Both are given in small Latin letters."""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memcpy

from paralign._core.common cimport Ints, Vocabulary, blank, zeros

cdef enum:
    N_FAMILIES = 8  # Sounds of one family stand for each other. Family 0 is too fickle to be relied on.
    LONGEST_SOUND = 16  # Letters past this number are not compared.
    MOST_SYLLABLES = 3  # A name is looked for in runs of up to this many characters.


cdef class Ear:
    """Scores two spellings by the log odds that they are one name.

    ``likeness[x, y]`` is the score of two letters that face each other, ``gaps[x]`` that of a letter that
    faces nothing, and ``endings[x]`` that of a letter after the part that is compared, as in an inflection.
    """

    cdef const float[:, ::1] likeness
    cdef const float[::1] gaps, endings
    cdef const uint8_t[::1] families

    def __init__(
        self,
        const float[:, ::1] likeness not None,
        const float[::1] gaps not None,
        const float[::1] endings not None,
        const uint8_t[::1] families not None,
    ):
        self.likeness, self.gaps, self.endings, self.families = likeness, gaps, endings, families

    cdef Py_ssize_t key(self, const uint8_t[::1] letters, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
        """A number for the families of a word's first two firm sounds."""
        cdef Py_ssize_t k, first = 0, family
        for k in range(start, stop):
            family = self.families[letters[k]]
            if family and first:
                return first * N_FAMILIES + family
            first = first or family
        return first * N_FAMILIES

    cdef float compare(
        self, const uint8_t[::1] letters, Py_ssize_t x, Py_ssize_t n, Py_ssize_t y, Py_ssize_t m
    ) noexcept nogil:
        """The best score of the `n` letters from `x` against the `m` letters from `y`."""
        cdef float row[LONGEST_SOUND + 1]
        cdef float tails[LONGEST_SOUND + 1]
        cdef float corner, value, tail = 0, best = 0
        cdef Py_ssize_t i, j
        row[0] = tails[m] = 0
        for j in range(m):
            row[j + 1] = row[j] + self.gaps[letters[y + j]]
            tails[m - j - 1] = tails[m - j] + self.endings[letters[y + m - j - 1]]
        for i in range(n):
            tail += self.endings[letters[x + i]]
        for i in range(n):
            tail -= self.endings[letters[x + i]]
            corner = row[0]
            row[0] += self.gaps[letters[x + i]]
            for j in range(m):
                value = max(
                    corner + self.likeness[letters[x + i], letters[y + j]],
                    row[j + 1] + self.gaps[letters[x + i]],
                    row[j] + self.gaps[letters[y + j]],
                )
                corner, row[j + 1] = row[j + 1], value
                best = max(best, value + tail + tails[j + 1])
        return best

    def nearest(
        self, const uint8_t[::1] letters not None, const int32_t[::1] offsets not None, Py_ssize_t n_names,
        Py_ssize_t n_best,
    ):
        """For each name, the `n_best` words that sound most like it, or -1, and their scores, best first.

        Spelling k is ``letters[offsets[k]:offsets[k + 1]]``, in numbers below 26. The names come first, and
        the words count from the first after them. Only spellings with the same key are compared.
        """
        result = zeros("i", n_names * n_best), zeros("f", n_names * n_best)
        cdef int32_t[::1] found = result[0], latest = blank("i", N_FAMILIES * N_FAMILIES)
        cdef int32_t[::1] earlier = blank("i", offsets.shape[0])
        cdef float[::1] scores = result[1]
        cdef Py_ssize_t name, word, key, at
        cdef float score
        with nogil:
            for word in range(n_names, offsets.shape[0] - 1):
                key = self.key(letters, offsets[word], offsets[word + 1])
                earlier[word], latest[key] = latest[key], <int32_t>word
            latest[0] = 0
            for name in range(n_names):
                for at in range(name * n_best, (name + 1) * n_best):
                    found[at] = -1
                word = latest[self.key(letters, offsets[name], offsets[name + 1])]
                while word:
                    score = self.compare(
                        letters, offsets[name], min(offsets[name + 1] - offsets[name], LONGEST_SOUND),
                        offsets[word], min(offsets[word + 1] - offsets[word], LONGEST_SOUND),
                    )
                    at = (name + 1) * n_best - 1
                    if score > scores[at]:
                        while at > name * n_best and score > scores[at - 1]:
                            scores[at], found[at] = scores[at - 1], found[at - 1]
                            at -= 1
                        scores[at], found[at] = score, <int32_t>(word - n_names)
                    word = earlier[word]
        return result


def spelt_runs(
    const int32_t[::1] ids not None, const int32_t[::1] sounds not None, Vocabulary syllables not None,
    Vocabulary names not None,
):
    """Finds the runs of characters whose syllables spell a name.

    Word w is spoken as syllable ``sounds[w]``, or is no character if that is -1. Returns a tuple for each
    occurrence of two characters or more: the name, and the run's words, with -1 after the last.
    """
    cdef Ints found = Ints()
    cdef int32_t letters[LONGEST_SOUND]
    cdef Py_ssize_t k, size, at, n_letters, length
    cdef int32_t name
    with nogil:
        for k in range(ids.shape[0]):
            n_letters = 0
            for size in range(1, min(MOST_SYLLABLES, ids.shape[0] - k) + 1):
                if sounds[ids[k + size - 1]] < 0:
                    break
                length = syllables.length(sounds[ids[k + size - 1]])
                if n_letters + length > LONGEST_SOUND:
                    break
                memcpy(&letters[n_letters], syllables.spelling(sounds[ids[k + size - 1]]), length * sizeof(int32_t))
                n_letters += length
                name = names.find(letters, n_letters) if size > 1 else -1
                if name >= 0:
                    found.push(name)
                    for at in range(MOST_SYLLABLES):
                        found.push(ids[k + at] if at < size else -1)
    items = found.to_array()
    return list(zip(*[items[at :: MOST_SYLLABLES + 1] for at in range(MOST_SYLLABLES + 1)]))


def neighbours(const int32_t[::1] ids not None, const uint8_t[::1] is_name not None):
    """Each two names that stand side by side, once for each time that they do."""
    cdef Ints found = Ints()
    cdef Py_ssize_t k
    with nogil:
        for k in range(1, ids.shape[0]):
            if is_name[ids[k - 1]] and is_name[ids[k]]:
                found.push(ids[k - 1])
                found.push(ids[k])
    items = found.to_array()
    return list(zip(items[::2], items[1::2]))
