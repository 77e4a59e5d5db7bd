"""Gathers the text of an HTML page from its tags and characters, with a blank line between blocks.

No tree is built. A stack of open elements follows the standard's rules for implied end tags, as far as they
bear on the text. What is to be left out is written like any text, and taken back when its element ends.
"""

cimport cython
from libc.stdint cimport int32_t, uint32_t

from paralign._core.common cimport Ints, blank

# The widest gap that markup or white space has asked for is written when the next character comes.
cdef enum:
    NO_GAP, SPACE_GAP, WRAP_GAP, LINE_GAP, BLOCK_GAP

cdef enum:
    MAX_NOTE_LABEL = 12  # A note reference has at most this many characters.
    MAX_PAGE_LABEL = 24  # So has a page number.
    LEFT_OUT = UNSEEN | HIDDEN | RUBY
    INHERITED = PREFORMATTED | STANZA | MAIN | RAISED | NOTE_REFERENCE | PAGE_NUMBER
    REGIONS = VERSE | ASIDE | MENU | 7 << LEVEL_SHIFT

cdef struct Element:
    uint32_t name  # This is the hash of its tag.
    int32_t traits
    int32_t inherited  # These traits come from it or from the elements around it.
    int32_t inner  # These come from the elements that have ended inside it.
    int32_t size, gap, n_regions, n_held  # The page was in this state when the element began.


cdef inline bint is_digit(int32_t point) noexcept nogil:
    return c"0" <= point <= c"9"


cdef inline bint is_ascii_letter(int32_t point) noexcept nogil:
    return c"a" <= point | 32 <= c"z"


cdef inline bint is_note_sign(int32_t point) noexcept nogil:
    """Whether it is a star, a dagger, a pilcrow or an arrow, or the selector that may follow an arrow."""
    return point in (c"*", c"^", c"#", 0xB6, 0x2020, 0x2021, 0x2934, 0xFE0E, 0xFE0F) or 0x2190 <= point <= 0x21FF


cdef inline int32_t raised(int32_t point) noexcept nogil:
    """The superscript form of a digit or of a minus sign."""
    if not is_digit(point):
        return 0x207B
    return 0xB9 if point == c"1" else 0xB0 + point - c"0" if point in (c"2", c"3") else 0x2070 + point - c"0"


@cython.final
cdef class Page:
    """The text so far is ``out[:size]``. A region is its traits, its start and its stop."""

    cdef int32_t[::1] out
    cdef Py_ssize_t size
    cdef int32_t gap
    cdef Element[::1] stack  # The first element stands for the page itself.
    cdef Py_ssize_t depth, n_inline
    cdef Ints regions, held  # The notes in `held` wait for the end of their paragraph.
    cdef Py_ssize_t n_hidden, n_ruby, n_references, n_page_numbers
    cdef bint too_deep

    def __cinit__(self, Py_ssize_t n_characters, Py_ssize_t max_depth):
        # No piece of markup gives more characters than it has, but a line feed in <pre> may give two.
        self.out = blank("i", 2 * n_characters + 4)
        self.stack = blank("Iiiiiiii", min(max_depth, n_characters // 3) + 1)
        self.regions, self.held = Ints(), Ints()

    cdef inline void put(self, int32_t point) noexcept nogil:
        self.out[self.size] = point
        self.size += 1

    cdef inline void add(self, int32_t point) noexcept nogil:
        if point <= c" ":
            self.add_space(point)
        elif self.gap or not self.size:
            self.add_after_gap(point)
        else:
            self.put(point)

    cdef inline void add_space(self, int32_t point) noexcept nogil:
        if point == c"\n" and self.stack[self.depth].inherited & PREFORMATTED:
            self.break_line()
        else:
            self.gap = max(self.gap, WRAP_GAP if point == c"\n" else SPACE_GAP)

    cdef inline void add_after_gap(self, int32_t point) noexcept nogil:
        if self.gap >= LINE_GAP or not self.size:
            if point == 0xA0 or point == 0x3000:
                return  # These spaces indent the line.
            if self.size:
                self.put(c"\n")
                if self.gap == BLOCK_GAP:
                    self.put(c"\n")
        elif self.gap == SPACE_GAP or not (is_unspaced(point) and is_unspaced(self.out[self.size - 1])):
            self.put(c" ")
        self.gap = NO_GAP
        self.put(point)

    cdef inline void break_line(self) noexcept nogil:
        self.gap = BLOCK_GAP if self.gap >= LINE_GAP else LINE_GAP

    cdef void end_block(self) noexcept nogil:
        cdef Py_ssize_t k
        if self.stack[self.depth].inherited & STANZA:
            self.gap = max(self.gap, LINE_GAP)
            return
        self.gap = BLOCK_GAP
        if self.held.size and not self.is_leaving_out():
            for k in range(self.held.size):
                if self.held.items[k]:
                    self.add(self.held.items[k])
                else:
                    self.gap = BLOCK_GAP
            self.held.size = 0

    cdef inline bint is_leaving_out(self) noexcept nogil:
        return self.stack[self.depth].inherited & (UNSEEN | NOTE) != 0

    cdef int open(self, uint32_t name, int32_t traits) except -1 nogil:
        cdef int32_t family = traits >> FAMILY_SHIFT & 7, inherited
        if traits & BLOCK:
            self.end_family(PARAGRAPHS)
        if family > PARAGRAPHS:
            self.end_family(family)
        if traits & BREAK and not traits & HIDDEN:
            self.break_line()
        if traits & BANNER and not self.stack[self.depth].inherited & MAIN:
            traits |= MENU
        if traits & BLOCK:
            traits &= ~NOTE
        # An inline element without traits matters only in that its end tag must not end another.
        if traits & VOID or not (traits & ~(7 << FAMILY_SHIFT) or self.n_inline):
            if traits & BLOCK:
                self.end_block()
            return 0
        if self.depth + 1 == self.stack.shape[0]:
            self.too_deep |= traits & BLOCK != 0
            return 0
        if traits & BLOCK and not traits & (LEFT_OUT | PAGE_NUMBER):
            self.end_block()
        inherited = self.stack[self.depth].inherited | traits & (INHERITED | NOTE)
        if traits & (LEFT_OUT | NOTE_REFERENCE | PAGE_NUMBER):
            inherited |= UNSEEN
        self.depth += 1
        self.n_inline += not traits & BLOCK
        self.stack[self.depth] = Element(
            name, traits, inherited, 0,
            <int32_t>self.size, self.gap, <int32_t>self.regions.size, <int32_t>self.held.size
        )
        return 0

    cdef inline int end_family(self, int32_t family) except -1 nogil:
        """Ends the open element of this family, unless a block that may hold others stands in between."""
        cdef Py_ssize_t k
        cdef int32_t traits
        for k in range(self.depth, 0, -1):
            traits = self.stack[k].traits
            if traits >> FAMILY_SHIFT & 7 == family:
                return self.pop_to(k)
            if traits & TABLE or traits & BLOCK and not (family in (CELLS, ROWS) or family == ITEMS and traits & LOOSE):
                break
        return 0

    cdef int close(self, uint32_t name, int32_t traits) except -1 nogil:
        cdef Py_ssize_t k
        cdef int32_t barrier = TABLE if traits & CELL else CELL if traits & (BLOCK | UNSEEN) else BLOCK
        if not (traits & BLOCK or self.n_inline):
            return 0
        for k in range(self.depth, 0, -1):
            # The end tag of any heading ends any other.
            if self.stack[k].name == name or traits & 7 << LEVEL_SHIFT and self.stack[k].traits & 7 << LEVEL_SHIFT:
                return self.pop_to(k)
            if self.stack[k].traits & barrier:
                break
        if traits >> FAMILY_SHIFT & 7 == PARAGRAPHS:
            self.end_block()
        return 0

    cdef int pop_to(self, Py_ssize_t depth) except -1 nogil:
        """Ends the element at `depth`, and those inside it."""
        cdef Element element
        while self.depth >= depth:
            element = self.stack[self.depth]
            self.depth -= 1
            self.n_inline -= not element.traits & BLOCK
            self.stack[self.depth].inner |= element.inner | element.traits
            if element.traits & (LEFT_OUT | NOTE_REFERENCE | PAGE_NUMBER | NOTE | LINK | RAISED) and (
                self.take_back(&element)
            ):
                self.size, self.gap, self.regions.size = element.size, element.gap, element.n_regions
            elif element.traits & BLOCK:
                if element.traits & REGIONS and self.size > element.size:
                    self.regions.push(element.traits & REGIONS)
                    self.regions.push(element.size)
                    self.regions.push(<int32_t>self.size)
                self.end_block()
        return 0

    cdef int take_back(self, const Element *element) except -1 nogil:
        """Whether the text of the element that has just ended does not belong where it stands."""
        cdef Py_ssize_t k, first = element.size
        cdef int32_t traits = element.traits
        cdef bint counts = self.size > first and not self.stack[self.depth].inherited & UNSEEN
        while first < self.size and self.out[first] <= c" ":
            first += 1
        if traits & LEFT_OUT:
            self.n_hidden += counts and traits & HIDDEN != 0
            self.n_ruby += counts and traits & RUBY != 0
            self.held.size = min(self.held.size, element.n_held)
            return True
        if traits & PAGE_NUMBER and self.size - first <= MAX_PAGE_LABEL:
            self.n_page_numbers += counts
            return True
        if traits & (NOTE_REFERENCE | LINK | RAISED | NOTE) and self.is_reference(element, first):
            self.n_references += counts
            return True
        if traits & NOTE and element.gap < LINE_GAP and element.size and not self.is_leaving_out():
            for k in range(first, self.size):
                self.held.push(self.out[k])
            self.held.push(0)
            return True
        if traits & RAISED:
            self.raise_number(first)
        return False

    cdef bint is_reference(self, const Element *element, Py_ssize_t first) noexcept nogil:
        """Whether the text from `first` on is a note's label, in an element and a place that make it a reference."""
        cdef Py_ssize_t k, n_digits = 0, n_letters = 0, n_signs = 0, n_brackets = 0
        cdef int32_t point, traits = element.traits | element.inner
        cdef bint starts_line = element.gap >= LINE_GAP or not element.size
        cdef int32_t before = 0 if element.gap or first > element.size or starts_line else self.out[element.size - 1]
        if self.size - first > MAX_NOTE_LABEL:
            return False
        for k in range(first, self.size):
            point = self.out[k]
            n_digits += is_digit(point) or point in (0xB2, 0xB3, 0xB9) or 0x2070 <= point <= 0x2079
            n_signs += is_note_sign(point)
            n_brackets += point in (c"[", c"]", c"(", c")", c"{", c"}")
            n_letters += is_ascii_letter(point) or 0xC0 <= point < 0x2000 or 0x3040 <= point < 0xFE00
        if element.traits & NOTE_REFERENCE:
            return n_letters <= SHORT_WORD or n_digits + n_signs + n_brackets > 0
        if self.stack[self.depth].inherited & (RAISED | NOTE_REFERENCE | PAGE_NUMBER):
            return False  # The element around it is judged as a whole.
        if n_letters > 1 and not (n_brackets and n_digits and traits & RAISED) or not n_digits + n_letters + n_signs:
            return False
        if not traits & (LINK | NOTE):
            return n_letters == 0 and (
                n_brackets > 0 and not is_digit(before) or self.takes_no_power(element.size, before)
            )
        if traits & (RAISED | NOTE) or n_signs and not n_letters:
            return True
        if n_brackets:
            return before != 0 or starts_line
        return not n_letters and self.out[self.size - 1] != c"." and (
            is_digit(before) or is_ascii_letter(before) or 0xC0 <= before < 0x2000 or ends_clause(before)
        )

    cdef bint takes_no_power(self, Py_ssize_t stop, int32_t before) noexcept nogil:
        """Whether the text up to `stop` ends with a mark, a year or a word, so a raised number is no exponent."""
        cdef Py_ssize_t k = stop
        if not before or ends_clause(before):
            return before != 0
        while k > max(0, stop - PLAIN_WORD) and is_digit(self.out[k - 1]) == is_digit(before) and (
            is_digit(before) or is_ascii_letter(self.out[k - 1]) or 0xC0 <= self.out[k - 1] < 0x2000
        ):
            k -= 1
        if k > stop - PLAIN_WORD or not is_digit(before):
            return k == stop - PLAIN_WORD
        return (k == 0 or self.out[k - 1] <= c" ") and 10 * (self.out[k] - c"0") + self.out[k + 1] - c"0" in (
            14, 15, 16, 17, 18, 19, 20
        )

    cdef void raise_number(self, Py_ssize_t first) noexcept nogil:
        """Writes an exponent in superscript digits, so that it does not run into the number before it."""
        cdef Py_ssize_t k
        for k in range(first, self.size):
            if not (is_digit(self.out[k]) or k == first < self.size - 1 and self.out[k] in (c"-", 0x2212)):
                return
        for k in range(first, self.size):
            self.out[k] = raised(self.out[k])


cdef inline bint ends_clause(int32_t point) noexcept nogil:
    return point in (c".", c",", c";", c":", c"!", c"?", c'"', 0xBB, 0x2019, 0x201C, 0x201D, 0x2026, 0x3001, 0x3002)
