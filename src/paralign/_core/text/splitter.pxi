"""Cuts paragraphs into sentences, in time linear in the text.

Each place where a sentence may end is judged by the usage of the words on both its sides. In a short text
there is little usage to go by, so the shape of a word and a few lists of words stand in for it.
"""

cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, Vocabulary, blank

cdef enum:
    MAX_ABBREVIATION = 6  # An abbreviation has at most this many letters.
    MAX_ORDINAL = 3  # A dotted ordinal has at most this many digits.
    MAX_ATTRIBUTION = 3  # In '"Why?" the boy asked.', at most this many words follow the quotation.
    MAX_WIDE_ATTRIBUTION = 12  # In Chinese, at most this many characters do.
    MAX_EMBEDDED = 120  # A quotation of up to this many characters stays whole inside a sentence.
    MIN_DOTTED = 3  # A short word needs this many dots to be an abbreviation on that evidence alone.
    DOTTED = 75  # This percentage of an abbreviation's occurrences have the dot.
    CASELESS = 70  # Where more than this percentage of sentences start in lower case, case says nothing.
    STRAY_CAPITALS = 20  # A word that opens sentences has this many capitals inside them for 100 other uses.
    CAPITAL_NOUNS = 18  # German, which dots its ordinals, capitalises over this percentage of inner words.
    COMMON_END = 10  # A word that takes more than this percentage of all dots ends sentences.
    CYRILLIC_VOWELS = 0x68084121  # It has a bit for each vowel from U+0430 on, but for the last letter.


@cython.final
cdef class WordLists:
    """What the splitter knows of words before it has seen a text. Many threads may share it.

    `titles` stand before names, and `counters` before numbers. `given` are the user's abbreviations, and
    `given_capitalised` are those that count only with a capital. All these are folded. `quotatives` go on
    from a quotation, and are spelt as in a text.
    """

    cdef Vocabulary titles, counters, given, given_capitalised, quotatives

    def __cinit__(self, titles, counters, given, given_capitalised, quotatives):
        self.titles, self.counters, self.quotatives = Vocabulary(titles), Vocabulary(counters), Vocabulary(quotatives)
        self.given, self.given_capitalised = Vocabulary(given), Vocabulary(given_capitalised)


cdef inline bint is_vowel(int32_t base) noexcept nogil:
    """Whether a folded letter is a vowel, or is of a script in which we cannot tell."""
    if 0x430 <= base < 0x44F:
        return CYRILLIC_VOWELS >> (base - 0x430) & 1
    return base > c"z" or base in (c"a", c"e", c"i", c"o", c"u", c"y")


@cython.final
cdef class Splitter:
    cdef Text text
    cdef Census census
    cdef WordLists lists
    cdef Ints bounds
    cdef bint caseless  # The text does not start its sentences with capitals.
    cdef Py_ssize_t n_dotted_numbers, n_ordinals

    cdef inline Usage *usage(self, const Word *word) noexcept nogil:
        return &self.census.usages[word.id]

    cdef inline bint is_in(self, Vocabulary listed, const Word *word) noexcept nogil:
        if word.first == WIDE:
            return False  # Such a word is not spelt.
        return listed.find(self.census.words.spelling(word.id), self.census.words.length(word.id)) >= 0

    cdef inline bint has_vowel(self, const Word *word) noexcept nogil:
        return self.has_vowel_from(word, word.start)

    cdef bint has_vowel_from(self, const Word *word, Py_ssize_t start) noexcept nogil:
        cdef Py_ssize_t k
        for k in range(start, word.stop):
            if self.text.kinds[k] != ACCENT and is_vowel(folded(self.text.points[k])):
                return True
        return False

    cdef bint is_capitals(self, const Word *word) noexcept nogil:
        cdef Py_ssize_t k
        for k in range(word.start, word.stop):
            if self.text.kinds[k] not in (UPPER, ACCENT, DOT):
                return False
        return True

    cdef inline bint is_mostly_dotted(self, const Word *word) noexcept nogil:
        cdef Usage *usage = self.usage(word)
        return 100.0 * usage.n_dotted >= DOTTED * (<double>usage.n_dotted + usage.n_bare)

    cdef bint is_abbreviation(self, const Word *word) noexcept nogil:
        cdef Usage *usage = self.usage(word)
        cdef bint dotted = self.is_mostly_dotted(word)
        if word.first == WIDE or is_hangul(folded(self.text.points[word.stop - 1])):
            return False
        if word.n_parts > 1:
            return True
        if self.text.kind(word.start - 1) == QUOTE and is_letter(self.text.kind(word.start - 2)):
            return False  # It ends a word that has an apostrophe.
        if self.is_in(self.lists.titles, word):
            return word.first == UPPER or dotted
        if word.first == UNCASED:
            return word.length == 1 and (
                usage.n_dotted < MIN_DOTTED or 100.0 * usage.n_dotted < COMMON_END * self.census.n_dots
            )
        if word.length == 1:
            return word.first == UPPER or dotted or not self.has_vowel(word)
        if word.length > MAX_ABBREVIATION or not dotted:
            return False
        if 4.0 * usage.n_continued >= usage.n_dotted and not self.caseless:
            return True
        if self.is_capitals(word):
            return False
        if self.caseless:
            return not self.has_vowel(word)
        return not self.has_vowel(word) or usage.n_dotted >= MIN_DOTTED and word.length <= (
            LONG_TITLE if word.first == UPPER else SHORT_WORD
        )

    cdef bint counts_things(self, const Word *word) noexcept nogil:
        """Whether the word, which has a dot and then a number, is an abbreviation like "No." or "para."."""
        cdef Usage *usage = self.usage(word)
        if word.first == WIDE or is_hangul(folded(self.text.points[word.start])):
            return False
        if self.is_in(self.lists.counters, word):
            return True
        if self.is_capitals(word):
            return False
        if word.first == UPPER and word.length <= SHORT_WORD:
            return True
        if word.length > MAX_ABBREVIATION or not self.is_mostly_dotted(word):
            return False
        if usage.n_numbered > 1 and 2 * usage.n_numbered > usage.n_dotted:
            return True
        if word.first == UNCASED:
            return word.length < SHORT_WORD
        # A word is cut short after a consonant. A whole word of four letters seldom ends with two.
        return word.length <= LONG_TITLE and word.first == LOWER and not (
            self.has_vowel_from(word, word.stop - 1 - (word.length > SHORT_WORD))
        )

    cdef inline bint is_name(self, const Word *word) noexcept nogil:
        return self.usage(word).n_inner > self.usage(word).n_lower

    cdef bint opens_sentences(self, const Word *word, int32_t n_needed) noexcept nogil:
        """Whether the capital is owed to position, as `n_needed` other occurrences show."""
        cdef Usage *usage = self.usage(word)
        if word.first != UPPER or self.text.kind(word.stop) == DOT:
            return False
        if 100.0 * usage.n_inner > STRAY_CAPITALS * (<double>usage.n_lower + usage.n_opening):
            return False
        return usage.n_opening >= n_needed or usage.n_lower > 0 and usage.n_opening >= n_needed - 1

    cdef bint is_attribution(self, Py_ssize_t at) noexcept nogil:
        """Whether a comma or a full stop comes after the next few words."""
        cdef int kind = self.text.kind(at), n_words = 1
        cdef bint cased = kind != UNCASED
        while n_words <= MAX_ATTRIBUTION and (is_blank(kind) or ACCENT <= kind <= UNCASED):
            n_words += is_blank(kind)
            at = self.text.skip_blanks(at) if is_blank(kind) else at + 1
            kind = self.text.kind(at)
        if cased:
            return 1 < n_words <= MAX_ATTRIBUTION and (kind == DOT or kind == COMMA)
        return n_words <= MAX_ATTRIBUTION and not asks_or_exclaims(self.text.point(at)) and (
            stop_at(self.text, at) or kind == COMMA and self.text.point(at) != c":"
        )

    cdef inline bint is_quotative(self, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
        return self.lists.quotatives.find(&self.text.points[start], stop - start) >= 0

    cdef bint is_tail(self, Py_ssize_t at, const Ending *ending, const Word *follower) noexcept nogil:
        """Whether the words after the quotation that ends at `at` go on with its sentence, as "he asked" does."""
        cdef Py_ssize_t k
        for k in range(ending.stop, ending.word):
            if not (is_blank(self.text.kinds[k]) or self.text.kinds[k] == DASH and follower.first != UPPER):
                return False
        if follower.first == WIDE:
            if follower.length > MAX_WIDE_ATTRIBUTION or self.text.point(follower.stop) in (c":", 0xFF1A):
                return False
            return self.is_quotative(follower.stop - 1, follower.stop)
        if follower.first == UNCASED:
            return self.is_quotative(follower.start, follower.stop) or (
                asks_or_exclaims(self.text.points[at]) and self.is_attribution(ending.word)
            )
        if follower.first == LOWER:
            return not self.caseless or ending.mark != DOT and self.is_attribution(ending.word)
        return ending.mark == STOP and self.is_name(follower) and self.is_attribution(ending.word)

    cdef bint lacks_space(self, const Word *word, const Ending *ending, const Word *follower) noexcept nogil:
        """Whether a mark between two words ends a sentence, and is not part of an address or a program."""
        if not (is_blank(self.text.kind(word.start - 1)) and is_blank(self.text.kind(follower.stop))):
            return False
        if follower.first == UNCASED:
            return word.first == UNCASED and (ending.mark == STOP or not self.is_abbreviation(word))
        return word.first == LOWER and not self.is_capitals(follower) and (
            ending.mark == STOP or self.opens_sentences(follower, 1) and not self.is_abbreviation(word)
        )

    cdef bint judge(self, const Word *word, const Ending *ending, const Word *follower) noexcept nogil:
        """Whether a sentence ends here. `word` touches the mark, and has the length 0 if there is none."""
        if ending.mark == DOT and word.length and not ending.closed and (
            self.is_in(self.lists.given, word) or word.first != LOWER and self.is_in(self.lists.given_capitalised, word)
        ):
            return False
        if ending.tight:
            return word.length and self.lacks_space(word, ending, follower)
        if ending.mark == WIDE_STOP:
            return True
        if ending.follower == LOWER and (ending.numbered or not self.caseless):
            return False
        if ending.mark == ELLIPSIS:
            return ending.closed or follower.first == UPPER and not self.is_name(follower)
        if ending.mark == STOP or not word.length or ending.closed and follower.first != DIGIT:
            return True
        if word.first == DIGIT or word.length > 1 and self.census.is_roman(word):
            return self.judge_number(word, follower)
        if ending.numbered:
            return word.length > 1 and not (self.is_abbreviation(word) or self.is_in(self.lists.counters, word))
        if self.is_abbreviation(word):
            if word.first == UPPER and self.is_in(self.lists.titles, word):
                return self.opens_sentences(follower, 3)
            return self.opens_sentences(follower, 2 if word.first == UPPER and word.n_parts == 1 else 1)
        if word.length == follower.length == 2 and self.is_capitals(word) and self.is_capitals(follower):
            return self.text.kind(follower.stop) != DOT  # Spanish doubles its initials, as in "EE. UU.".
        return not (follower.first == DIGIT and ending.word == self.text.skip_blanks(ending.stop)
                    and self.counts_things(word))

    cdef bint judge_number(self, const Word *word, const Word *follower) noexcept nogil:
        """Many languages write an ordinal with a dot. What follows the dotted numbers shows it."""
        if word.length > MAX_ORDINAL and word.first == DIGIT or word.n_parts > 1:
            return True
        if follower.first != UPPER or self.opens_sentences(follower, 1):
            return follower.first != DIGIT and follower.first != LOWER
        if 100.0 * self.census.n_inner > CAPITAL_NOUNS * <double>self.census.n_words and (
            self.usage(follower).n_lower == 0
        ):
            return False
        return 2 * self.n_ordinals <= self.n_dotted_numbers

    cdef int count_ordinal(self, Py_ssize_t at) except -1 nogil:
        """Counts a short dotted number at `at`, and whether no typical start of a sentence follows it."""
        cdef Py_ssize_t k = self.text.skip_blanks(at + 1)
        cdef Word follower
        if self.text.kind(at) == DOT and self.text.kind(at - 1) == DIGIT and k > at + 1 and (
            is_letter(self.text.kind(k)) and (is_blank(self.text.kind(at - 2)) or is_blank(self.text.kind(at - 3)))
        ):
            self.census.read_word(k, &follower)
            self.n_dotted_numbers += 1
            self.n_ordinals += follower.first == LOWER or self.is_name(&follower)
        return 0

    cdef void embed_quotation(self, Py_ssize_t at) noexcept nogil:
        """Takes back the cuts inside the quotation that ends at `at`, if it began inside a sentence."""
        cdef Py_ssize_t size = self.bounds.size, k = at - 1, least = max(self.text.start, at - MAX_EMBEDDED)
        while k > least and not (
            (self.text.kinds[k] == QUOTE or self.text.kinds[k] == OPEN) and is_blank(self.text.kinds[k - 1])
        ):
            k -= 1
        if k > least:
            while self.bounds.items[size - 1] > k:
                size -= 2
            if self.bounds.items[size - 1] < k:
                self.bounds.size = size

    cdef int cut(self, Py_ssize_t first_place, Py_ssize_t stop_place, int32_t n_before) except -1 nogil:
        """Adds the sentences of the paragraph in view, which has these places and `n_before` words before it."""
        cdef Py_ssize_t k
        cdef Place place
        cdef Word word, follower
        cdef Ending ending
        self.bounds.push(<int32_t>self.text.start)
        for k in range(first_place, stop_place):
            place = self.census.places[k]
            if place.n_words == n_before:
                continue  # The label of a list item is no sentence.
            ending = read_ending(self.text, place.at, place.quoting)
            word.length = 0
            if place.word >= 0:
                self.census.read_word(place.word, &word)
            self.census.read_word(ending.word, &follower)
            if ending.closed and self.is_tail(place.at, &ending, &follower):
                self.embed_quotation(place.at)
            elif self.judge(&word, &ending, &follower):
                self.bounds.push(<int32_t>ending.stop)
                self.bounds.push(<int32_t>self.text.skip_blanks(ending.stop))
                n_before = place.n_words
        return self.bounds.push(<int32_t>self.text.stop)


cdef inline bint asks_or_exclaims(int32_t point) noexcept nogil:
    return point in (c"?", c"!", 0x61F, 0x1367, 0xFF01, 0xFF1F)


def split(Text text not None, const int32_t[::1] paragraphs not None, WordLists lists not None):
    """Returns each sentence's start and stop in turn, and the number of each paragraph's first sentence.

    `paragraphs` has starts and stops in turn, as the kernel of that name gives them.
    """
    cdef Py_ssize_t k, place, n = paragraphs.shape[0] // 2
    cdef Census census = Census(text)
    cdef Splitter splitter = Splitter()
    cdef Ints firsts = Ints()
    cdef int32_t[::1] first_place = blank("i", n + 1), n_words_before = blank("i", n + 1)
    text.check_bounds(paragraphs)
    splitter.text, splitter.census, splitter.lists, splitter.bounds = text, census, lists, Ints()
    with nogil:
        for k in range(n):
            text.view(paragraphs[2 * k], paragraphs[2 * k + 1])
            census.count()
            first_place[k + 1] = <int32_t>census.n_places
            n_words_before[k + 1] = <int32_t>(census.n_words - census.n_labels)
        splitter.caseless = (
            census.n_lower_starts > 1 and 100 * census.n_lower_starts > CASELESS * census.n_plain_ends
            or 100 * census.n_capital_starts < (100 - CASELESS) * census.n_cased_starts
        )
        for k in range(n):
            text.view(paragraphs[2 * k], paragraphs[2 * k + 1])
            for place in range(first_place[k], first_place[k + 1]):
                splitter.count_ordinal(census.places[place].at)
        for k in range(n):
            text.view(paragraphs[2 * k], paragraphs[2 * k + 1])
            firsts.push(<int32_t>(splitter.bounds.size // 2))
            splitter.cut(first_place[k], first_place[k + 1], n_words_before[k])
    return splitter.bounds.to_array(), firsts.to_array()
