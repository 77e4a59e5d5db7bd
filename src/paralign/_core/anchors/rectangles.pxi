"""The recursive search for segments of correspondence, rectangle by rectangle.

After section 3 of Ribeiro, Lopes and Mexia and section 4.3 of "Cognates Alignment". A mark is an occurrence
of anything that may be matched: a word, a dictionary entry or a character sequence. Each level of the
recursion takes time linear in the marks, apart from a binary search for each candidate.
"""

from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer

cdef enum:
    MAX_DEPTH = 200  # Real texts need under 30 levels. This keeps contrived ones from taking quadratic time.

cdef struct Mark:
    int32_t key, start, stop

cdef struct Box:  # A segment or a rectangle: source start and stop, target start and stop.
    int32_t x0, x1, y0, y1

cdef struct Task:
    Box box
    int32_t depth

cdef struct Tally:
    int32_t n_source, n_target
    int32_t next_target  # the first of this key's target marks that has not been paired


cdef Py_ssize_t first_from(const Mark *marks, Py_ssize_t n, int32_t start) noexcept nogil:
    cdef Py_ssize_t low = 0, middle
    while low < n:
        middle = (low + n) // 2
        if marks[middle].start < start:
            low = middle + 1
        else:
            n = middle
    return low


cdef class Search:
    cdef const Mark *source
    cdef const Mark *target
    cdef Py_ssize_t n_source, n_target
    cdef bint both_ends
    cdef Tally *tallies  # by key; all zero between rectangles
    cdef int32_t *following  # for each target mark, the next one with its key
    cdef Box *boxes  # the candidates of the rectangle in hand, by source start
    cdef int32_t *x
    cdef int32_t *y
    cdef int32_t *tags

    cdef Py_ssize_t pair(self, Box box) noexcept nogil:
        """Pairs the marks that are equally frequent in `box`, the k-th with the k-th."""
        cdef Py_ssize_t i0 = first_from(self.source, self.n_source, box.x0)
        cdef Py_ssize_t i1 = first_from(self.source, self.n_source, box.x1)
        cdef Py_ssize_t j0 = first_from(self.target, self.n_target, box.y0)
        cdef Py_ssize_t j1 = first_from(self.target, self.n_target, box.y1)
        cdef Py_ssize_t i, j, n = 0
        cdef Tally *tally
        cdef Mark mark, partner
        for i in range(i0, i1):
            self.tallies[self.source[i].key].n_source += self.source[i].stop <= box.x1
        for j in range(j1 - 1, j0 - 1, -1):
            if self.target[j].stop <= box.y1:
                tally = self.tallies + self.target[j].key
                tally.n_target += 1
                self.following[j], tally.next_target = tally.next_target, <int32_t>j
        for i in range(i0, i1):
            mark = self.source[i]
            tally = self.tallies + mark.key
            if mark.stop <= box.x1 and tally.n_source == tally.n_target:
                partner = self.target[tally.next_target]
                tally.next_target = self.following[tally.next_target]
                self.boxes[n] = Box(mark.start, mark.stop, partner.start, partner.stop)
                n += 1
        for i in range(i0, i1):
            self.tallies[self.source[i].key].n_source = 0
        for j in range(j0, j1):
            self.tallies[self.target[j].key].n_target = 0
        return n

    cdef Py_ssize_t sift(self, Py_ssize_t n, bint prediction) noexcept nogil:
        """Keeps the candidates whose points all pass both filters. If none does, the boxes are untouched."""
        cdef Py_ssize_t k, n_points = 0, n_kept = 0
        for k in range(n):
            self.x[n_points], self.y[n_points] = self.boxes[k].x0, self.boxes[k].y0
            self.tags[n_points] = <int32_t>k
            n_points += 1
            if self.both_ends:
                self.x[n_points], self.y[n_points] = self.boxes[k].x1 - 1, self.boxes[k].y1 - 1
                self.tags[n_points] = <int32_t>k
                n_points += 1
        n_points = keep_before_gap(self.x, self.y, self.tags, n_points)
        n_points = keep_in_band(self.x, self.y, self.tags, n_points, prediction)
        for k in range(n_points):
            if not self.both_ends or k > 0 and self.tags[k - 1] == self.tags[k]:
                self.boxes[n_kept] = self.boxes[self.tags[k]]
                n_kept += 1
        return n_kept

    cdef Py_ssize_t uncross(self, Py_ssize_t n) noexcept nogil:
        """Keeps a longest chain of candidates that are in order in both texts.

        This comes before the filters, since a line that strays from the true path passes only false points.
        """
        cdef int32_t *tails = self.x
        cdef int32_t *previous = self.y
        cdef Py_ssize_t k, low, high, middle, n_kept = 0
        for k in range(n):
            low, high = 0, n_kept
            while low < high:
                middle = (low + high) // 2
                if self.boxes[tails[middle]].y0 <= self.boxes[k].y0:
                    low = middle + 1
                else:
                    high = middle
            tails[low], previous[k] = <int32_t>k, tails[low - 1] if low else -1
            n_kept = max(n_kept, low + 1)
        for k in range(n_kept - 1, 0, -1):
            tails[k - 1] = previous[tails[k]]
        for k in range(n_kept):
            self.boxes[k] = self.boxes[tails[k]]
        return n_kept

    cdef Py_ssize_t merge(self, Py_ssize_t n) noexcept nogil:
        """Joins the segments that overlap in both texts. Of two that overlap in one, the first stays."""
        cdef Py_ssize_t k, n_kept = min(n, 1)
        cdef Box *last
        cdef Box box
        for k in range(1, n):
            last, box = self.boxes + n_kept - 1, self.boxes[k]
            if box.x0 < last.x1 and box.y0 < last.y1:
                last.x1, last.y1 = max(last.x1, box.x1), max(last.y1, box.y1)
            elif box.x0 >= last.x1 and box.y0 >= last.y1:
                self.boxes[n_kept] = box
                n_kept += 1
        return n_kept


cdef const Mark *as_marks(const int32_t[:, ::1] rows, Py_ssize_t n_keys) except NULL:
    cdef Py_ssize_t k
    if rows.shape[1] != 3 or not 0 < rows.shape[0] < 1 << 30:
        raise ValueError("marks are one or more rows of key, start and stop")
    for k in range(rows.shape[0]):
        if not (0 <= rows[k, 0] < n_keys and (rows[k - 1, 1] if k else 0) <= rows[k, 1] < rows[k, 2]):
            raise ValueError("marks must be in order, not empty, and have keys in range")
    return <const Mark *>&rows[0, 0]


def correspondences(
    const int32_t[:, ::1] source not None,
    const int32_t[:, ::1] target not None,
    Py_ssize_t n_keys,
    bint both_ends,
):
    """Segments as source start, stop, target start and stop, flat and in no order. None overlap or cross.

    Each side has a row of key, start and stop for each mark, by start. A match gives the filters
    a point at its start, and with `both_ends` another at its end.
    """
    cdef Search search = Search()
    search.source, search.n_source = as_marks(source, n_keys), source.shape[0]
    search.target, search.n_target = as_marks(target, n_keys), target.shape[0]
    search.both_ends = both_ends
    cdef Buffer tallies = Buffer(), following = Buffer(), boxes = Buffer(), points = Buffer()
    cdef Buffer stack = Buffer(), found = Buffer()
    cdef Py_ssize_t k, n, n_kept, most = min(source.shape[0], target.shape[0])
    cdef Task task = Task(Box(0, 0x7FFFFFFF, 0, 0x7FFFFFFF), 0)
    cdef Box box
    with nogil:
        search.tallies = <Tally *>tallies.zeroed(n_keys * sizeof(Tally))
        search.following = <int32_t *>following.reserve(4 * search.n_target)
        search.boxes = <Box *>boxes.reserve(most * sizeof(Box))
        search.x = <int32_t *>points.reserve(4 * 6 * most)
        search.y, search.tags = search.x + 2 * most, search.x + 4 * most
        (<Task *>stack.extend(sizeof(Task)))[0] = task
        while stack.size:
            stack.size -= sizeof(Task)
            task = (<Task *>(stack.data + stack.size))[0]
            n = search.uncross(search.pair(task.box))
            # Where the band of the mean holds nothing, the wider band of a single point takes its place.
            n_kept = search.merge(search.sift(n, False) or search.sift(n, True))
            if n_kept == 0:
                continue
            task.depth += 1
            box = task.box
            for k in range(n_kept + 1):
                task.box.x1 = search.boxes[k].x0 if k < n_kept else box.x1
                task.box.y1 = search.boxes[k].y0 if k < n_kept else box.y1
                if task.depth < MAX_DEPTH:
                    (<Task *>stack.extend(sizeof(Task)))[0] = task
                if k < n_kept:
                    (<Box *>found.extend(sizeof(Box)))[0] = search.boxes[k]
                    task.box.x0, task.box.y0 = search.boxes[k].x1, search.boxes[k].y1
    return found.to_array("i")
