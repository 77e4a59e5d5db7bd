"""Cuts paragraphs into sentences, in time linear in the text.

One pass counts how each word is used: with a dot or without, in lower case or capitalised, at the
start of a sentence or inside one. The last judges each possible ending by the words on both its sides.
The idea is that of Punkt (Kiss and Strunk, 2006), with priors from a word's shape for short texts.
"""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memset

from paralign._core.common cimport Buffer
from paralign._core.common cimport Vocabulary

cdef enum:
    MAX_SPELLING = 24  # letters that tell words apart
    MAX_ABBREVIATION = 6  # letters
    SHORT_WORD = 3  # letters
    LONG_TITLE = 4  # letters
    MAX_ORDINAL = 3  # digits
    MAX_ATTRIBUTION = 3  # words, as in '"Why?" the boy asked.'
    MIN_DOTTED = 3  # dots that a short word needs to be an abbreviation on that evidence alone
    DOTTED = 75  # percent of an abbreviation's occurrences that have the dot
    CASELESS = 70  # percent of sentences that start in lower case, in a text that does not mark them by case
    STRAY_CAPITALS = 20  # capitalised uses inside sentences, for 100 others, of a word that opens them
    CAPITAL_NOUNS = 18  # percent of words capitalised inside sentences, as in German, which dots ordinals
    COMMON_END = 10  # percent of all dots; a word that takes more of them ends sentences

cdef struct Word:
    Py_ssize_t start, stop
    int32_t id, length
    int32_t n_parts  # as in "U.S."
    int first  # the kind of its first character
    bint vowel  # it has one, or is in a script where we cannot tell
    bint capitals  # all through
    bint roman
    bint hangul

cdef struct Usage:
    int32_t n_bare, n_dotted
    int32_t n_continued  # dotted, with lower case or a comma next
    int32_t n_lower, n_inner, n_opening  # in lower case; capitalised inside a sentence; and at its start


cdef inline bint among(uint32_t point, const char *letters) noexcept nogil:
    while letters[0] and <uint32_t>letters[0] != point:
        letters += 1
    return letters[0] != 0


cdef inline bint is_vowel(uint32_t point) noexcept nogil:
    if 0x430 <= point <= 0x44F:  # Cyrillic; the mask has a bit for each of its vowels
        return 0xE8084121U >> (point - 0x430) & 1
    return point > c"z" or among(point, "aeiouy")


cdef class Splitter:
    cdef Text text
    cdef const uint16_t *folded
    cdef Vocabulary words
    cdef Buffer usages
    cdef Py_ssize_t n_titles  # the words with the lowest ids
    cdef Py_ssize_t n_dots, n_plain_ends, n_lower_starts
    cdef Py_ssize_t n_dotted_numbers, n_ordinals
    cdef Py_ssize_t n_words, n_inner

    cdef inline Usage *usage(self, const Word *word) noexcept nogil:
        return <Usage *>self.usages.data + word.id

    cdef int read_word(self, Py_ssize_t at, Word *word) except -1 nogil:
        """Reads the word or number at `at`. Dots between short runs of letters are inside a word."""
        cdef int32_t spelling[MAX_SPELLING]
        cdef int32_t n_in_part = 0
        cdef uint32_t point
        cdef int kind = kind_at(&self.text, at)
        cdef Py_ssize_t missing
        word[0] = Word(at, at, 0, 0, 1, kind, False, True, True, False)
        while ACCENT <= kind <= DIGIT and (kind == WIDE) == (word.first == WIDE):
            if kind != ACCENT:
                point = self.folded[point_at(&self.text, at)]
                if word.length < MAX_SPELLING:
                    spelling[word.length] = <int32_t>point
                    word.length += 1
                n_in_part += 1
                word.vowel |= is_vowel(point)
                word.capitals &= kind == UPPER
                word.roman &= kind == UPPER and among(point, "ivx")
                word.hangul = 0x1100 <= point <= 0x11FF
            at += 1
            kind = kind_at(&self.text, at)
            if kind == DOT and n_in_part <= SHORT_WORD and word.first != WIDE:
                kind = kind_at(&self.text, at + 1)
                if kind == DIGIT if word.first == DIGIT else LOWER <= kind <= UNCASED:
                    at, n_in_part = at + 1, 0
                    word.n_parts += 1
                else:
                    break
        word.stop = at
        if n_in_part > SHORT_WORD:
            word.n_parts = 1
        word.id = self.words.intern(spelling, 0 if word.first == WIDE else word.length)
        missing = self.words.n_words * <Py_ssize_t>sizeof(Usage) - self.usages.size
        if missing > 0:
            memset(self.usages.extend(missing), 0, missing)
        return 0

    cdef int learn(self) except -1 nogil:
        """Counts the usage of the words in the paragraph in view."""
        cdef Py_ssize_t at = self.text.start, opening = -1
        cdef bint inner = False, first = True
        cdef Word word
        cdef Ending ending
        cdef Usage *usage
        cdef int kind
        word.stop = word.length = -1
        while at < self.text.stop:
            kind = kind_at(&self.text, at)
            if LOWER <= kind <= DIGIT:
                self.read_word(at, &word)
                usage = self.usage(&word)
                usage.n_bare += 1
                usage.n_lower += kind == LOWER
                usage.n_inner += kind == UPPER and inner
                self.n_words += 1
                self.n_inner += kind == UPPER and inner
                usage.n_opening += kind == UPPER and (first or at == opening)
                at, inner, first = word.stop, True, False
            elif stop_at(&self.text, at):
                ending = read_ending(&self.text, at, False)
                if kind == DOT and ending.mark != ELLIPSIS and word.stop == at:
                    self.count_dot(&word, &ending)
                if ending.possible and (ending.mark >= STOP or word.stop < at or word.length > LONG_TITLE):
                    opening = ending.word
                    if ending.mark == DOT:
                        self.n_plain_ends += 1
                        self.n_lower_starts += ending.follower == LOWER
                at, inner = ending.stop, False
            else:
                inner = inner and (is_blank(kind) or point_at(&self.text, at) == c",")
                at += 1
        return 0

    cdef void count_dot(self, const Word *word, const Ending *ending) noexcept nogil:
        cdef Usage *usage = self.usage(word)
        usage.n_bare -= 1
        usage.n_dotted += 1
        usage.n_continued += not ending.closed and (ending.follower == LOWER or ending.follower == COMMA)
        self.n_dots += 1

    cdef inline bint caseless(self) noexcept nogil:
        return self.n_lower_starts > 1 and 100 * self.n_lower_starts > CASELESS * self.n_plain_ends

    cdef bint is_abbreviation(self, const Word *word) noexcept nogil:
        cdef Usage *usage = self.usage(word)
        cdef bint dotted = 100.0 * usage.n_dotted >= DOTTED * (<double>usage.n_dotted + usage.n_bare)
        if word.first == WIDE or word.hangul:
            return False
        if word.n_parts > 1:
            return True
        if kind_at(&self.text, word.start - 1) == QUOTE and is_letter(kind_at(&self.text, word.start - 2)):
            return False  # It ends a word that has an apostrophe.
        if word.id < self.n_titles:
            return word.first == UPPER or dotted
        if word.first == UNCASED:
            return word.length == 1 and (
                usage.n_dotted < MIN_DOTTED or 100.0 * usage.n_dotted < COMMON_END * self.n_dots
            )
        if word.length == 1:
            return word.first == UPPER or dotted or not word.vowel
        if word.length > MAX_ABBREVIATION or not dotted:
            return False
        if 4.0 * usage.n_continued >= usage.n_dotted and not self.caseless():
            return True
        if word.capitals:
            return False
        return not word.vowel or usage.n_dotted >= MIN_DOTTED and word.length <= (
            LONG_TITLE if word.first == UPPER else SHORT_WORD
        )

    cdef inline bint is_name(self, const Word *word) noexcept nogil:
        return self.usage(word).n_inner > self.usage(word).n_lower

    cdef bint opens_sentences(self, const Word *word, int32_t n_needed) noexcept nogil:
        """Whether the capital is owed to position, as `n_needed` other occurrences show."""
        cdef Usage *usage = self.usage(word)
        if word.first != UPPER or kind_at(&self.text, word.stop) == DOT:
            return False
        if 100.0 * usage.n_inner > STRAY_CAPITALS * (<double>usage.n_lower + usage.n_opening):
            return False
        return usage.n_opening >= n_needed or usage.n_lower > 0 and usage.n_opening >= n_needed - 1

    cdef bint is_attribution(self, Py_ssize_t at) noexcept nogil:
        """Whether a comma or a dot comes after the next few words."""
        cdef int kind = kind_at(&self.text, at), n_words = 1
        while n_words <= MAX_ATTRIBUTION and (is_blank(kind) or ACCENT <= kind <= UPPER):
            n_words += is_blank(kind)
            at = skip_blanks(&self.text, at) if is_blank(kind) else at + 1
            kind = kind_at(&self.text, at)
        return 1 < n_words <= MAX_ATTRIBUTION and (kind == DOT or kind == COMMA)

    cdef int judge(self, const Word *word, const Ending *ending, bint attached) except -1 nogil:
        """Whether a sentence ends here. `attached`: nothing stands between `word` and the mark."""
        cdef Word follower
        if ending.mark == WIDE_STOP:
            return True
        if ending.follower == LOWER and not self.caseless():
            return False
        self.read_word(ending.word, &follower)
        if ending.mark == ELLIPSIS:
            return ending.closed or follower.first == UPPER and not self.is_name(&follower)
        if ending.mark == STOP:
            return not (
                ending.closed and ending.word == skip_blanks(&self.text, ending.stop)
                and self.is_name(&follower) and self.is_attribution(ending.word)
            )
        if not attached or ending.closed and follower.first != DIGIT:
            return True
        if word.first == DIGIT or word.roman and word.length > 1:
            return self.judge_number(word, &follower)
        if self.is_abbreviation(word):
            if word.id < self.n_titles and word.first == UPPER:
                return self.opens_sentences(&follower, 3)
            return self.opens_sentences(&follower, 2 if word.first == UPPER and word.n_parts == 1 else 1)
        if word.capitals and follower.capitals and word.length == follower.length == 2:
            return kind_at(&self.text, follower.stop) != DOT  # as in "EE. UU."
        # As in "No. 5".
        return not (follower.first == DIGIT and word.length <= SHORT_WORD and word.first == UPPER
                    and not word.capitals)

    cdef bint judge_number(self, const Word *word, const Word *follower) noexcept nogil:
        """Many languages write an ordinal with a dot. What follows the dotted numbers shows it."""
        if word.length > MAX_ORDINAL and word.first == DIGIT or word.n_parts > 1:
            return True
        if follower.first != UPPER or self.opens_sentences(follower, 1):
            return follower.first != DIGIT
        if 100.0 * self.n_inner > CAPITAL_NOUNS * <double>self.n_words and self.usage(follower).n_lower == 0:
            return False
        return 2 * self.n_ordinals <= self.n_dotted_numbers

    cdef int count_ordinals(self) except -1 nogil:
        """Counts the dotted numbers in view, and those that no typical start of a sentence follows."""
        cdef Py_ssize_t at, k
        cdef Word follower
        for at in range(self.text.start + 1, self.text.stop):
            if kind_at(&self.text, at) == DOT and kind_at(&self.text, at - 1) == DIGIT:
                k = skip_blanks(&self.text, at + 1)
                if k > at + 1 and is_letter(kind_at(&self.text, k)) and (
                    is_blank(kind_at(&self.text, at - 2)) or is_blank(kind_at(&self.text, at - 3))
                ):
                    self.read_word(k, &follower)
                    self.n_dotted_numbers += 1
                    self.n_ordinals += follower.first == LOWER or self.is_name(&follower)
        return 0

    cdef int cut(self, Buffer bounds) except -1 nogil:
        """Adds the start and stop of each sentence of the paragraph in view."""
        cdef Py_ssize_t at = self.text.start, n_words = 0
        cdef bint quoting = False
        cdef Word word
        cdef Ending ending
        cdef int kind
        word.stop = -1
        bounds.push(<int32_t>at)
        while at < self.text.stop:
            kind = kind_at(&self.text, at)
            if LOWER <= kind <= DIGIT:
                self.read_word(at, &word)
                # The label of a list item is no sentence.
                n_words += n_words > 0 or not (kind == DIGIT or word.roman)
                at = word.stop
            elif stop_at(&self.text, at):
                ending = read_ending(&self.text, at, quoting)
                if ending.possible and n_words and self.judge(&word, &ending, word.stop == at):
                    bounds.push(<int32_t>ending.stop)
                    bounds.push(<int32_t>skip_blanks(&self.text, ending.stop))
                    n_words = 0
                while at < ending.stop:
                    quoting ^= point_at(&self.text, at) == c'"'
                    at += 1
            else:
                quoting ^= point_at(&self.text, at) == c'"'
                at += 1
        return bounds.push(<int32_t>self.text.stop)


def split(
    const uint32_t[::1] points not None,
    const uint8_t[::1] kinds not None,
    const uint16_t[::1] folded not None,
    const int32_t[::1] paragraphs not None,
    Vocabulary titles not None,
):
    """Each sentence's start and stop in turn, and the number of each paragraph's first sentence.

    `kinds` and `folded` are the tables of `text/marks.py`, and `paragraphs` is from `layout.paragraphs`.
    `titles` has the folded words that are taken for abbreviations unseen; the text's words are added to it.
    """
    cdef Splitter splitter = Splitter()
    cdef Buffer bounds = Buffer(), firsts = Buffer()
    cdef Py_ssize_t k, step
    splitter.text = view(points, kinds)
    if folded.shape[0] <= LAST_POINT:
        raise ValueError("the table of folded characters is too short")
    for k in range(paragraphs.shape[0]):
        if not 0 <= paragraphs[k] <= points.shape[0]:
            raise ValueError("a paragraph lies outside the text")
    splitter.folded, splitter.usages = &folded[0], Buffer()
    splitter.words, splitter.n_titles = titles, titles.n_words
    with nogil:
        for step in range(3):
            for k in range(paragraphs.shape[0] // 2):
                splitter.text.start, splitter.text.stop = paragraphs[2 * k], paragraphs[2 * k + 1]
                if step == 0:
                    splitter.learn()
                elif step == 1:
                    splitter.count_ordinals()
                else:
                    firsts.push(<int32_t>(bounds.size // 8))
                    splitter.cut(bounds)
    return bounds.to_array("i"), firsts.to_array("i")
