"""Finds, region by region, the verse of a text and the ends of its paragraphs, in time linear in the text."""

from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, blank

cdef enum:
    SHORT = 70  # Below this percentage of the margin a line stands alone even if it has no final mark.
    MIN_BROKEN = 30  # Where no margin is known, a line of fewer columns was not broken by wrapping.
    MAX_VERSE = 80  # Where no margin is known, a line of more columns is prose.
    MIN_VERSE = 14  # Lines of fewer columns on average are a list.
    PROSE_MARGIN = 60  # Verse seldom reaches a margin of this many columns.
    MAX_TITLE = 100  # A paragraph of more characters is no heading.

# These are the points for verse that a line break earns. They are rough log odds, in tenths.
cdef enum:
    AT_PAUSE = 15  # The line ends with a mark, or the next one starts with a capital.
    IN_PHRASE = -12
    AT_PROSE_MARGIN = -20
    AT_NARROW_MARGIN = -7
    BEFORE_MARGIN = 5
    NEIGHBOURS = 20  # The runs on one side lend a run at most this much, so a change of kind costs as much.
    LINES_FOR_A_PAUSE = 10  # Verse has a comma or the like at the end of at least one in this many lines.

cdef struct Run:
    int32_t first, stop  # These are numbers of lines.
    int32_t points
    int32_t from_above  # The runs above lend it these points.


cdef inline int32_t lent(int32_t points) noexcept nogil:
    return max(-NEIGHBOURS, min(points, NEIGHBOURS))


cdef inline bint stands_apart(const Line *line, const Line *below, int32_t margin) noexcept nogil:
    """Whether the two lines cannot be in one stanza."""
    if below.n_blanks or below.separated or line.numbered or below.numbered:
        return True
    return margin == 0 and max(line.width, below.width) > MAX_VERSE


cdef int32_t verse_points(const Line[::1] lines, Py_ssize_t first, Py_ssize_t stop, int32_t margin) noexcept nogil:
    cdef Py_ssize_t k, points = 0, n_paused = 0, n_columns = 0
    for k in range(first, stop):
        n_paused += lines[k].paused
        n_columns += lines[k].width - lines[k].indent
    for k in range(first, stop - 1):
        points += AT_PAUSE if lines[k].finished or lines[k].paused or lines[k + 1].first == UPPER else IN_PHRASE
        if not is_full(&lines[k], &lines[k + 1], margin):
            points += BEFORE_MARGIN
        elif margin >= PROSE_MARGIN:
            points += AT_PROSE_MARGIN
        elif reach(&lines[k], &lines[k + 1]) > margin:
            points += AT_NARROW_MARGIN
    # Lists and addresses are ragged too, so such a run is verse only among verse.
    if n_paused * LINES_FOR_A_PAUSE < stop - first or n_columns < MIN_VERSE * (stop - first):
        points = min(points, 0)
    return <int32_t>max(-3 * NEIGHBOURS, min(points, 3 * NEIGHBOURS))


cdef int find_verse(Lines measured, int32_t margin) except -1:
    """Sets `verse` for the runs of lines that are verse on the best path through a chain of two states."""
    cdef Line[::1] lines = measured.items
    cdef Run[::1] runs = blank("iiii", measured.size // 2)
    cdef Py_ssize_t k, line, first = 0, n_runs = 0
    cdef int32_t size, next_stanza = 0, carried = -NEIGHBOURS
    cdef bint is_like_next
    with nogil:
        for k in range(1, measured.size + 1):
            if k == measured.size or stands_apart(&lines[k - 1], &lines[k], margin):
                if k - first > 1:
                    runs[n_runs] = Run(<int32_t>first, <int32_t>k, verse_points(lines, first, k, margin), carried)
                    carried = lent(carried + runs[n_runs].points)
                    n_runs += 1
                first = k
        carried = 0
        for k in range(n_runs - 1, -1, -1):
            # A stanza has as many lines as the next one, which settles the first of a poem.
            size = runs[k].stop - runs[k].first
            is_like_next = size > 2 and size == next_stanza and runs[k].points > -2 * NEIGHBOURS
            next_stanza = 0
            if is_like_next or runs[k].from_above + runs[k].points + carried > 0:
                next_stanza = size
                for line in range(runs[k].first, runs[k].stop):
                    lines[line].verse = True
            carried = lent(carried + runs[k].points)
    return 0


cdef bint ends_paragraph(const Line *line, const Line *below, int32_t margin) noexcept nogil:
    cdef bint full = is_full(line, below, margin), flows = line.broken and below.first == LOWER
    if below.separated or line.verse != below.verse:
        return True
    if line.verse:
        return below.n_blanks > 0
    if below.n_blanks:
        return not (flows and full)  # A sentence may run over the gap that a page break left.
    if margin == 0:
        return not (flows and line.width >= MIN_BROKEN)
    if below.numbered and (line.numbered or line.finished or not full):
        return True
    if below.first == LOWER and (full or not line.finished):
        return False
    if below.indent > line.indent and (line.finished or not full):
        return True
    if line.finished:
        return not full
    return line.width + 1 + below.first_word < margin * SHORT // 100


def paragraphs(Text text not None, int32_t margin, const int32_t[::1] verse not None, bint by_blanks):
    """Returns the paragraphs, the stanzas among them, and the short paragraphs that may be headings.

    The first two have starts and stops in turn. The last has a start, a stop and the number of blank lines
    above. `margin` is the column of wrapping, or 0 for none. `verse` has the starts and stops of stretches
    that are known to be verse. With `by_blanks`, only a blank line ends a paragraph.
    """
    cdef Lines measured = Lines(text)
    cdef Line[::1] lines = measured.items
    cdef Ints bounds = Ints(), stanzas = Ints(), titles = Ints()
    cdef Py_ssize_t k, first = 0, stretch = 0, n = measured.size
    margin = max(0, min(margin, MAX_WIDTH))
    find_verse(measured, margin)
    with nogil:
        for k in range(n):
            while stretch + 1 < verse.shape[0] and verse[stretch + 1] <= lines[k].start:
                stretch += 2
            lines[k].verse |= stretch + 1 < verse.shape[0] and verse[stretch] <= lines[k].start
        for k in range(n):
            if k + 1 < n and not (
                lines[k + 1].n_blanks > 0 if by_blanks else ends_paragraph(&lines[k], &lines[k + 1], margin)
            ):
                continue
            bounds.push(lines[first].start)
            bounds.push(lines[k].stop)
            if lines[first].verse:
                stanzas.push(lines[first].start)
                stanzas.push(lines[k].stop)
            elif lines[k].stop - lines[first].start <= MAX_TITLE:
                titles.push(lines[first].start)
                titles.push(lines[k].stop)
                titles.push(lines[first].n_blanks if first else 1)
            first = k + 1
    return bounds.to_array(), stanzas.to_array(), titles.to_array()
