"""What the names in HTML mean for its text. `text/readers/html_names.py` has the lists."""

cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, Vocabulary

# An element has the traits of its tag and of its attributes.
cpdef enum:
    BLOCK = 1 << 0  # It starts and ends a paragraph.
    VOID = 1 << 1  # It has no content.
    RAW = 1 << 2  # Its content is not markup, and is not shown.
    UNSEEN = 1 << 3  # Its content is no text for a reader.
    HIDDEN = 1 << 4  # The next four are left out, and counted.
    RUBY = 1 << 5
    NOTE_REFERENCE = 1 << 6
    PAGE_NUMBER = 1 << 7
    NOTE = 1 << 8  # Where it stands inside a paragraph, it is moved behind it.
    LINK = 1 << 9  # It leads to a place in a page, so it may be a note reference.
    RAISED = 1 << 10
    BREAK = 1 << 11
    PREFORMATTED = 1 << 12
    STANZA = 1 << 13  # The blocks in it are lines.
    VERSE = 1 << 14  # The next three are reported as regions, like headings.
    ASIDE = 1 << 15
    MENU = 1 << 16
    BANNER = 1 << 17  # It is a menu unless it stands in the main text.
    MAIN = 1 << 18
    CELL = 1 << 19  # It is a table or a part of one. Other end tags do not reach out of it.
    TABLE = 1 << 20
    LOOSE = 1 << 21  # A list item ends the item before it even while this block is open.
    CLOSED = 1 << 22  # It is hidden unless it is OPENED.
    OPENED = 1 << 23
    REPORTED = 1 << 24  # The caller wants to see its start tag.
    LEVEL_SHIFT = 25  # Three bits have the level of a heading.
    FAMILY_SHIFT = 28  # Three bits have a family, in which a start tag ends the element before it.

# A paragraph is ended by any block, and an anchor or a ruby reading only by another of its family.
cpdef enum:
    PARAGRAPHS = 1
    ITEMS, CELLS, ROWS, ANCHORS, READINGS

# The value of an attribute is passed over, or is a list of names, an address, a style or an id.
cpdef enum:
    PLAIN_VALUE, NAMES_VALUE, ADDRESS_VALUE, STYLE_VALUE, ID_VALUE


@cython.final
cdef class Names:
    """A number for each of some names. Many threads may share it."""

    cdef Vocabulary names
    cdef Ints numbers

    def __cinit__(self, dict numbers not None):
        self.names, self.numbers = Vocabulary(numbers), Ints()
        for number in numbers.values():
            self.numbers.push(number)

    cdef inline int32_t get(self, const int32_t *name, Py_ssize_t length) noexcept nogil:
        """The number of the name, or 0."""
        cdef int32_t found = self.names.find(name, length)
        return self.numbers.items[found] if found >= 0 else 0


@cython.final
cdef class Dialect:
    """The tables of HTML.

    `tags` and `attributes` give traits, and `values` gives the kind of an attribute's value. `classes` gives the
    traits of a class, role or EPUB type. `entities` gives the code point of a named character, `seconds` the
    second one of those few that have two, and `controls` what a browser shows for the numbers from 128 to 159.
    """

    cdef Names tags, attributes, values, classes, entities, seconds
    cdef const int32_t[::1] controls

    def __cinit__(self, dict tags, dict attributes, dict values, dict classes, dict entities, str controls not None):
        self.tags, self.attributes, self.values = Names(tags), Names(attributes), Names(values)
        self.classes, self.controls = Names(classes), points_of(controls)
        self.entities = Names({name: ord(text[0]) for name, text in entities.items()})
        self.seconds = Names({name: ord(text[1]) for name, text in entities.items() if len(text) > 1})
