"""The recursive search for segments of correspondence, rectangle by rectangle.

After section 3 of Ribeiro, Lopes and Mexia and section 4.3 of "Cognates Alignment". It matches the
occurrences of words, dictionary entries and character sequences. Each level of the
recursion takes time linear in the occurrences, apart from a binary search for each candidate.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t

from paralign._core.common cimport Ints, blank, grown

cdef enum:
    MAX_DEPTH = 200  # Real texts need under 30 levels. This keeps contrived ones from taking quadratic time.

cdef enum:  # These are the columns of a table of occurrences.
    KEY, START, STOP

cdef struct Box:  # A segment or a rectangle has a source start and stop, and a target start and stop.
    int32_t x0, x1, y0, y1

cdef struct Task:
    Box box
    int32_t depth

cdef struct KeyTally:
    int32_t n_source, n_target
    int32_t next_target  # This is the key's first occurrence in the target that has not been paired.


cdef inline Py_ssize_t first_from(const int32_t[:, ::1] occurrences, int32_t start) noexcept nogil:
    cdef Py_ssize_t low = 0, high = occurrences.shape[0], middle
    while low < high:
        middle = (low + high) // 2
        if occurrences[middle, START] < start:
            low = middle + 1
        else:
            high = middle
    return low


@cython.final
@cython.internal
cdef class Search:
    cdef const int32_t[:, ::1] source, target
    cdef bint both_ends
    cdef KeyTally[::1] tallies  # The counts are all zero between rectangles.
    cdef int32_t[::1] following  # For each occurrence in the target, this has the next one with its key.
    cdef Box[::1] boxes  # These are the candidates of the rectangle in hand, by source start.
    cdef Scatter scatter
    cdef RisingChain chain
    cdef Task[::1] tasks
    cdef Py_ssize_t n_tasks

    def __cinit__(self, source, target, Py_ssize_t n_keys, bint both_ends):
        self.source, self.target, self.both_ends = source, target, both_ends
        cdef Py_ssize_t most = min(self.source.shape[0], self.target.shape[0])
        self.tallies, self.following = blank("iii", n_keys), blank("i", self.target.shape[0])
        self.boxes, self.tasks = blank("iiii", most), blank("iiiii", 0)
        self.scatter, self.chain = Scatter(2 * most), RisingChain(most)

    cdef Py_ssize_t pair(self, Box box) noexcept nogil:
        """Pairs the occurrences of keys that are equally frequent in `box`, the k-th with the k-th."""
        cdef Py_ssize_t i0 = first_from(self.source, box.x0), i1 = first_from(self.source, box.x1)
        cdef Py_ssize_t j0 = first_from(self.target, box.y0), j1 = first_from(self.target, box.y1)
        cdef Py_ssize_t i, j, n = 0
        cdef KeyTally *tally
        for i in range(i0, i1):
            self.tallies[self.source[i, KEY]].n_source += self.source[i, STOP] <= box.x1
        for j in range(j1 - 1, j0 - 1, -1):
            if self.target[j, STOP] <= box.y1:
                tally = &self.tallies[self.target[j, KEY]]
                tally.n_target += 1
                self.following[j], tally.next_target = tally.next_target, <int32_t>j
        for i in range(i0, i1):
            tally = &self.tallies[self.source[i, KEY]]
            if self.source[i, STOP] <= box.x1 and tally.n_source == tally.n_target:
                j = tally.next_target
                tally.next_target = self.following[j]
                self.boxes[n] = Box(
                    self.source[i, START], self.source[i, STOP], self.target[j, START], self.target[j, STOP]
                )
                n += 1
        for i in range(i0, i1):
            self.tallies[self.source[i, KEY]].n_source = 0
        for j in range(j0, j1):
            self.tallies[self.target[j, KEY]].n_target = 0
        return n

    cdef Py_ssize_t sift(self, Py_ssize_t n, bint prediction) noexcept nogil:
        """Keeps the candidates whose points all pass both filters. If none does, the boxes are untouched."""
        cdef Py_ssize_t k, n_kept = 0
        self.scatter.size = 0
        for k in range(n):
            self.scatter.add(self.boxes[k].x0, self.boxes[k].y0, <int32_t>k)
            if self.both_ends:
                self.scatter.add(self.boxes[k].x1 - 1, self.boxes[k].y1 - 1, <int32_t>k)
        self.scatter.keep_before_gap()
        self.scatter.keep_in_band(prediction)
        for k in range(self.scatter.size):
            if not self.both_ends or k > 0 and self.scatter.tags[k - 1] == self.scatter.tags[k]:
                self.boxes[n_kept] = self.boxes[self.scatter.tags[k]]
                n_kept += 1
        return n_kept

    cdef Py_ssize_t uncross(self, Py_ssize_t n) noexcept nogil:
        """Keeps a longest chain of candidates that are in order in both texts.

        This comes before the filters, since a line that strays from the true path passes only false points.
        """
        cdef Py_ssize_t k
        for k in range(n):
            self.chain.heights[k] = self.boxes[k].y0
        n = self.chain.find(n, False)
        for k in range(n):
            self.boxes[k] = self.boxes[self.chain.members[k]]
        return n

    cdef Py_ssize_t merge(self, Py_ssize_t n) noexcept nogil:
        """Joins the segments that overlap in both texts. Of two that overlap in one, the first stays."""
        cdef Py_ssize_t k, n_kept = min(n, 1)
        cdef Box *last
        cdef Box box
        for k in range(1, n):
            last, box = &self.boxes[n_kept - 1], self.boxes[k]
            if box.x0 < last.x1 and box.y0 < last.y1:
                last.x1, last.y1 = max(last.x1, box.x1), max(last.y1, box.y1)
            elif box.x0 >= last.x1 and box.y0 >= last.y1:
                self.boxes[n_kept] = box
                n_kept += 1
        return n_kept

    cdef int put_off(self, Task task) except -1 nogil:
        if self.n_tasks == self.tasks.shape[0]:
            with gil:
                self.tasks = grown(self.tasks, self.n_tasks + 1)
        self.tasks[self.n_tasks] = task
        self.n_tasks += 1
        return 0

    cdef int run(self, Ints found) except -1 nogil:
        """Adds the segments of each rectangle to `found`, and goes on in the rectangles between them."""
        cdef Task task
        cdef Box whole, segment
        cdef Py_ssize_t k, n
        self.put_off(Task(Box(0, INT32_MAX, 0, INT32_MAX), 0))
        while self.n_tasks:
            self.n_tasks -= 1
            task = self.tasks[self.n_tasks]
            n = self.uncross(self.pair(task.box))
            # Where the band of the mean holds nothing, the wider band of a single point takes its place.
            n = self.merge(self.sift(n, False) or self.sift(n, True))
            task.depth += 1
            whole = task.box
            for k in range(n):
                segment = self.boxes[k]
                found.push(segment.x0)
                found.push(segment.x1)
                found.push(segment.y0)
                found.push(segment.y1)
                task.box.x1, task.box.y1 = segment.x0, segment.y0
                if task.depth < MAX_DEPTH:
                    self.put_off(task)
                task.box = Box(segment.x1, whole.x1, segment.y1, whole.y1)
            if n and task.depth < MAX_DEPTH:
                self.put_off(task)
        return 0


cdef int check_occurrences(const int32_t[:, ::1] rows, Py_ssize_t n_keys) except -1:
    cdef Py_ssize_t k
    if rows.shape[1] != 3 or not 0 < rows.shape[0] < 1 << 30:
        raise ValueError("occurrences are one or more rows of key, start and stop")
    for k in range(rows.shape[0]):
        if not (0 <= rows[k, KEY] < n_keys and (rows[k - 1, START] if k else 0) <= rows[k, START] < rows[k, STOP]):
            raise ValueError("occurrences must be in order, not empty, and have keys in range")
    return 0


def correspondences(source not None, target not None, Py_ssize_t n_keys, bint both_ends):
    """Segments as source start, stop, target start and stop, flat and in no order. None overlap or cross.

    Each side has a row of key, start and stop for each occurrence, by start. A match gives the filters
    a point at its start, and with `both_ends` another at its end.
    """
    check_occurrences(source, n_keys)
    check_occurrences(target, n_keys)
    cdef Search search = Search(source, target, n_keys, both_ends)
    cdef Ints found = Ints()
    with nogil:
        search.run(found)
    return found.to_array()
