"""Scans HTML for tags, comments and character references, as the standard's tokeniser does, in one pass."""

cimport cython
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport strlen

from paralign._core.common cimport Ints, blank, hash_word

cdef enum:
    MAX_NAME = 48  # Names are told apart by this many characters.
    MAX_LEGACY_ENTITY = 6  # A named character that needs no semicolon has at most this many letters.
    REPLACEMENT = 0xFFFD


cdef inline int32_t lowered(int32_t point) noexcept nogil:
    return point | 32 if c"A" <= point <= c"Z" else point


@cython.final
cdef class Scanner:
    cdef const int32_t[::1] points
    cdef Py_ssize_t n
    cdef Dialect dialect
    cdef Names selectors  # The style sheets hide what these select.
    cdef bint xhtml
    cdef Page page
    cdef int32_t[::1] name
    cdef Py_ssize_t length
    cdef Ints reported

    cdef inline int32_t point(self, Py_ssize_t at) noexcept nogil:
        return self.points[at] if at < self.n else 0

    cdef inline bint has(self, Py_ssize_t at, const char *letters) noexcept nogil:
        """Whether these lower-case letters, in either case, are at `at`."""
        cdef Py_ssize_t k = 0
        while letters[k] and lowered(self.point(at + k)) == letters[k]:
            k += 1
        return not letters[k]

    cdef inline bint ends_with(self, Py_ssize_t stop, const char *letters) noexcept nogil:
        cdef Py_ssize_t length = strlen(letters)
        return stop >= length and self.has(stop - length, letters)

    cdef inline Py_ssize_t find(self, Py_ssize_t at, const char *letters) noexcept nogil:
        """The place of these letters, of which the first has no case, or else the end."""
        while at < self.n and not (self.points[at] == letters[0] and self.has(at, letters)):
            at += 1
        return at

    cdef inline Py_ssize_t skip_spaces(self, Py_ssize_t at) noexcept nogil:
        while at < self.n and self.points[at] <= c" ":
            at += 1
        return at

    cdef inline Py_ssize_t read_name(self, Py_ssize_t at) noexcept nogil:
        """Reads the name of a tag or attribute into `name`, and returns its end."""
        cdef Py_ssize_t length = 1
        cdef int32_t point
        self.name[0] = lowered(self.points[at])
        at += 1
        while at < self.n:
            point = self.points[at]
            if point <= c">" and (point <= c" " or point in (c">", c"/", c"=")):
                break
            if length < MAX_NAME:
                self.name[length] = lowered(point)
                length += 1
            at += 1
        self.length = length
        return at

    cdef int scan(self) except -1 nogil:
        cdef Py_ssize_t at = 0
        cdef int32_t point
        while at < self.n and not self.page.too_deep:
            at = self.read_text(at)
            point = self.point(at)
            if point == c"<":
                at = self.read_markup(at)
            elif point == c"&":
                at = self.read_reference(at)
        self.page.pop_to(1)
        self.page.end_block()
        return 0

    cdef inline Py_ssize_t read_text(self, Py_ssize_t at) noexcept nogil:
        cdef int32_t point
        cdef Py_ssize_t size, n = self.n
        while at < n:
            point = self.points[at]
            if point == c"<" or point == c"&":
                break
            self.page.add(point)
            at += 1
            if not self.page.gap and self.page.size:
                # Letters, and single spaces before them, are copied as they are.
                size = self.page.size
                while at + 1 < n and (self.points[at] > c"<" or self.points[at] == c" " and self.points[at + 1] > c"<"):
                    self.page.out[size] = self.points[at]
                    size += 1
                    at += 1
                self.page.size = size
        return at

    cdef Py_ssize_t read_markup(self, Py_ssize_t at) except -1 nogil:
        cdef int32_t following = self.point(at + 1)
        cdef Py_ssize_t k, stop
        if is_ascii_letter(following):
            return self.read_tag(at, False)
        if following == c"/" and is_ascii_letter(self.point(at + 2)):
            return self.read_tag(at, True)
        if self.has(at, "<!--"):
            at = self.find(at + 2, "--")
            while at < self.n and not (self.has(at, "-->") or self.has(at, "--!>")):
                at = self.find(at + 1, "--")
            return self.find(at, ">") + 1
        if self.xhtml and self.has(at, "<![cdata["):
            stop = self.find(at, "]]>")
            for k in range(self.find(at + 3, "[") + 1, stop):
                self.page.add(self.points[k])
            return self.find(stop, ">") + 1
        if following == c"!" or following == c"?" or following == c"/":
            return self.find(at, ">") + 1
        self.page.add(c"<")
        return at + 1

    cdef Py_ssize_t read_tag(self, Py_ssize_t start, bint closing) except -1 nogil:
        cdef Py_ssize_t at = self.read_name(start + 1 + closing), tag_stop = at, first, stop
        cdef uint32_t name = hash_word(&self.name[0], self.length)
        cdef int32_t traits = self.dialect.tags.get(&self.name[0], self.length), own = traits, quote, value
        cdef bint empty = False
        while at < self.n and self.points[at] != c">":
            empty = self.points[at] == c"/"
            if empty or self.points[at] <= c" ":
                at += 1
                continue
            at = self.skip_spaces(self.read_name(at))
            value = self.dialect.values.get(&self.name[0], self.length)
            if value == PLAIN_VALUE:
                traits |= self.dialect.attributes.get(&self.name[0], self.length)
            if self.point(at) != c"=":
                continue
            first = stop = self.skip_spaces(at + 1)
            quote = self.point(first)
            if quote == c'"' or quote == c"'":
                first = stop = first + 1
                while stop < self.n and self.points[stop] != quote:
                    stop += 1
                at = stop + 1
            else:
                while stop < self.n and self.points[stop] > c" " and self.points[stop] != c">":
                    stop += 1
                at = stop
            if value != PLAIN_VALUE:
                traits |= self.value_traits(value, first, stop, start + 1, tag_stop)
        if at >= self.n:
            return self.n
        if closing:
            self.page.close(name, own)
            return at + 1
        if traits & REPORTED:
            self.reported.push(<int32_t>start)
            self.reported.push(<int32_t>at)
        if own & RAW:
            return at + 1 if empty else self.skip_raw(at, start + 1, tag_stop)
        if own & REPORTED:
            return at + 1  # A page that hides itself whole means its scripts to show it.
        if traits & CLOSED and not traits & OPENED:
            traits |= HIDDEN
        self.page.open(name, (traits | VOID if empty else traits) & ~(REPORTED | OPENED))
        return at + 1

    cdef Py_ssize_t skip_raw(self, Py_ssize_t at, Py_ssize_t tag, Py_ssize_t tag_stop) noexcept nogil:
        """The place of the end tag whose name is the text from `tag` to `tag_stop`."""
        cdef Py_ssize_t k
        while at < self.n:
            at, k = self.find(at + 1, "</"), 0
            while tag + k < tag_stop and lowered(self.point(at + 2 + k)) == lowered(self.points[tag + k]):
                k += 1
            if tag + k == tag_stop and not is_ascii_letter(self.point(at + 2 + k)):
                break
        return at

    cdef int32_t value_traits(
        self, int value, Py_ssize_t at, Py_ssize_t stop, Py_ssize_t tag, Py_ssize_t tag_stop
    ) noexcept nogil:
        """The traits that the value from `at` to `stop` gives to an element, whose name is from `tag` to `tag_stop`."""
        cdef Py_ssize_t first
        cdef int32_t traits = 0
        while at < stop:
            first = at
            at += 1
            if value == ADDRESS_VALUE:
                if self.points[first] == c"#":
                    return LINK
            elif value == STYLE_VALUE:
                if first + 1 < stop and self.points[first] == c":":
                    traits |= self.style_traits(first)
            elif self.points[first] > c" ":
                while at < stop and self.points[at] > c" ":
                    at += 1
                if value == NAMES_VALUE:
                    traits |= self.dialect.classes.get(&self.points[first], at - first)
                if self.selectors.numbers.size:
                    traits |= self.selected(tag, tag, value, first, at) | self.selected(tag, tag_stop, value, first, at)
        return traits

    cdef int32_t style_traits(self, Py_ssize_t colon) noexcept nogil:
        cdef Py_ssize_t value = self.skip_spaces(colon + 1)
        while self.points[colon - 1] <= c" ":
            colon -= 1
        if self.ends_with(colon, "display") and self.has(value, "none"):
            return HIDDEN
        if self.ends_with(colon, "visibility"):
            return HIDDEN if self.has(value, "hidden") or self.has(value, "collapse") else 0
        if self.ends_with(colon, "align") and self.has(value, "super"):
            return RAISED
        return 0

    cdef int32_t selected(
        self, Py_ssize_t tag, Py_ssize_t tag_stop, int value, Py_ssize_t first, Py_ssize_t stop
    ) noexcept nogil:
        """The traits of the selector that is made of this tag, which may be empty, and this class or id."""
        cdef Py_ssize_t k, length = tag_stop - tag + 1 + stop - first
        if length > MAX_NAME:
            return 0
        for k in range(tag, tag_stop):
            self.name[k - tag] = lowered(self.points[k])
        self.name[tag_stop - tag] = c"#" if value == ID_VALUE else c"."
        for k in range(first, stop):
            self.name[length - stop + k] = self.points[k]
        return self.selectors.get(&self.name[0], length)

    cdef Py_ssize_t read_reference(self, Py_ssize_t at) noexcept nogil:
        cdef Py_ssize_t first = at + 1, stop = first
        cdef int32_t point = 0
        if self.point(first) == c"#":
            return self.read_number(at)
        while stop - first < MAX_NAME and (is_ascii_letter(self.point(stop)) or is_digit(self.point(stop))):
            stop += 1
        if self.point(stop) == c";":
            point = self.dialect.entities.get(&self.points[first], stop + 1 - first)
        if point:
            self.page.add(point)
            point = self.dialect.seconds.get(&self.points[first], stop + 1 - first)
            if point:
                self.page.add(point)
            return stop + 1
        for stop in range(min(stop, first + MAX_LEGACY_ENTITY), first, -1):
            point = self.dialect.entities.get(&self.points[first], stop - first)
            if point:
                self.page.add(point)
                return stop
        self.page.add(c"&")
        return first

    cdef Py_ssize_t read_number(self, Py_ssize_t at) noexcept nogil:
        cdef int32_t base = 16 if lowered(self.point(at + 2)) == c"x" else 10, number = 0, point
        cdef Py_ssize_t first = at + 2 + (base == 16), stop = first
        while True:
            point = lowered(self.point(stop))
            if not (is_digit(point) or base == 16 and c"a" <= point <= c"f"):
                break
            number = min(number * base + (point - c"0" if is_digit(point) else point - c"a" + 10), N_POINTS)
            stop += 1
        if stop == first:
            self.page.add(c"&")
            return at + 1
        if 0 <= number - 128 < self.dialect.controls.shape[0]:
            number = self.dialect.controls[number - 128]
        self.page.add(REPLACEMENT if number in (0, N_POINTS) or 0xD800 <= number <= 0xDFFF else number)
        return stop + (self.point(stop) == c";")


def html_text(
    str markup not None, Dialect dialect not None, Names selectors not None, bint xhtml, Py_ssize_t max_depth
):
    """Returns the text, its regions, the starts and stops of the REPORTED tags, and counts of what was left out.

    The counts are of hidden elements, ruby readings, note references and page numbers. The result is None if
    blocks are nested deeper than `max_depth`. The time is at most that of the markup's length times its depth.
    """
    cdef Scanner scanner = Scanner()
    cdef Page page = Page(len(markup), max_depth)
    cdef Ints text = Ints()
    scanner.points, scanner.n, scanner.name = points_of(markup), len(markup), blank("i", MAX_NAME)
    scanner.dialect, scanner.selectors, scanner.xhtml = dialect, selectors, xhtml
    scanner.page, scanner.reported = page, Ints()
    with nogil:
        scanner.scan()
    if page.too_deep:
        return None
    text.items, text.size = page.out, page.size
    counts = page.n_hidden, page.n_ruby, page.n_references, page.n_page_numbers
    return string_of(text), page.regions.to_array(), scanner.reported.to_array(), counts
