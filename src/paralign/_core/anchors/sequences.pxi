"""Typical character sequences: Mutual Expectation and GenLocalMaxs over contiguous and gapped sequences.

After Ribeiro, Dias, Lopes and Mexia, "Cognates Alignment", sections 3.2 and 4.2. A sequence is packed
into a key, nine bits a character with the first one lowest and 0 for a gap. The sequences that repeat form
a tree, in which a child has one more fixed character at its end. Walking it splits each node's positions
among its children, so counting and indexing need no search, and take time linear in the text.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint16_t, uint64_t
from libc.string cimport memset

from paralign._core.common cimport Ints, blank, grown, zeros

cdef enum:
    BITS = 9
    N_SYMBOLS = 1 << BITS
    WINDOW = 7
    MIN_FIXED = 4

cdef struct Count:
    uint64_t key
    int32_t n

cdef struct Region:  # The sequences that start with one symbol are hashed into these slots.
    uint64_t first, n_slots

cdef struct Node:
    uint64_t key
    int last, n_fixed  # These are the offset of the last fixed character, and the number of such characters.
    Py_ssize_t level, first, n  # The sequence starts at ``levels[level, first:first + n]``, in ascending order.
    double value  # This is negative until it is needed.

cdef struct Typical:
    uint64_t key
    double value

SYMBOL_BITS, MAX_LENGTH = BITS, WINDOW


cdef inline uint64_t symbol_at(uint64_t key, int offset) noexcept nogil:
    return key >> BITS * offset & N_SYMBOLS - 1


cdef inline uint64_t without(uint64_t key, int offset) noexcept nogil:
    """The sequence less one fixed character. It must have another."""
    key ^= symbol_at(key, offset) << BITS * offset
    while not symbol_at(key, 0):
        key >>= BITS
    return key


@cython.final
@cython.internal
cdef class KeyCounts:
    """A hash table of the sequences that repeat. Each first symbol has a region, so threads can share the work."""

    cdef Count[::1] slots
    cdef Region[::1] regions

    def __cinit__(self, list sizes):
        """`sizes` has the number of sequences that start with each symbol."""
        cdef uint64_t n_slots = 0
        self.regions = blank("QQ", len(sizes))
        for symbol, size in enumerate(sizes):
            self.regions[symbol] = Region(n_slots, 2 * size + 1)
            n_slots += 2 * size + 1
        self.slots = blank("Qi", n_slots)

    cdef inline uint64_t home(self, uint64_t key) noexcept nogil:
        cdef const Region *region = &self.regions[symbol_at(key, 0)]
        return region.first + ((key * 0x9E3779B97F4A7C15ULL >> 32) * region.n_slots >> 32)

    cdef inline uint64_t slot(self, uint64_t key) noexcept nogil:
        """The slot that holds the key, or the free one where it belongs."""
        cdef const Region *region = &self.regions[symbol_at(key, 0)]
        cdef uint64_t at = self.home(key)
        while self.slots[at].key and self.slots[at].key != key:
            at = at + 1 if at + 1 < region.first + region.n_slots else region.first
        return at


@cython.final
@cython.internal
cdef class Walk:
    """One walk over the sequences that start with one symbol. Without a `table` it counts, else it judges."""

    cdef const uint16_t[::1] text
    cdef KeyCounts table
    cdef Py_ssize_t boundary, n_counted
    cdef int32_t[:, ::1] levels  # This has room for the positions of a node at each depth.
    cdef Count[::1] counted
    cdef Typical[::1] typical
    cdef Ints sizes, positions

    def __cinit__(self):
        self.counted, self.typical = blank("Qi", 0), blank("Qd", 0)
        self.sizes, self.positions = Ints(), Ints()

    cdef inline double count(self, uint64_t key) noexcept nogil:
        """The count of a sequence that is known to occur."""
        return max(self.table.slots[self.table.slot(key)].n, 1)

    cdef double expectation(self, uint64_t key, double count) noexcept nogil:
        """Mutual Expectation, times the number of characters."""
        cdef uint64_t[WINDOW] parts
        cdef Count[WINDOW] first
        cdef double total = 0
        cdef int k, n_fixed = 0
        for k in range(WINDOW):
            parts[n_fixed] = without(key, k)
            n_fixed += symbol_at(key, k) != 0
        for k in range(n_fixed):  # This loop has no test, so that the cache misses overlap.
            first[k] = self.table.slots[self.table.home(parts[k])]
        for k in range(n_fixed):
            total += first[k].n if first[k].key == parts[k] else self.count(parts[k])
        return count * count * n_fixed / total

    cdef bint beats_parts(self, uint64_t key, int last, double value) noexcept nogil:
        """Leaves out the parent, which lacks the character at `last`."""
        cdef uint64_t part
        cdef int offset
        for offset in range(last):
            if symbol_at(key, offset):
                part = without(key, offset)
                if self.expectation(part, self.count(part)) > value:
                    return False
        return True

    cdef inline uint16_t symbol_of(self, const Node *node, Py_ssize_t k, int offset) noexcept nogil:
        """The symbol at `offset` from the node's k-th occurrence."""
        return self.text[self.levels[node.level, node.first + k] + offset]

    cdef bint beats_wholes(self, const Node *node) noexcept nogil:
        cdef int32_t[N_SYMBOLS] tally
        cdef uint64_t symbol, whole, key = node.key
        cdef double value = node.value
        cdef Py_ssize_t k
        cdef int offset
        memset(tally, 0, sizeof(tally))
        for offset in range(node.last + 1 - WINDOW, WINDOW):
            if offset >= 0 and symbol_at(key, offset):
                continue
            for k in range(node.n):
                tally[self.symbol_of(node, k, offset)] += 1
            for k in range(node.n):
                symbol = self.symbol_of(node, k, offset)
                if symbol and tally[symbol] >= value:  # An expectation is at most the count.
                    whole = key << BITS * -offset | symbol if offset < 0 else key | symbol << BITS * offset
                    if self.expectation(whole, tally[symbol]) >= value:
                        return False
                tally[symbol] = 0
        return True

    cdef bint is_typical(self, Node *node, Node *parent) noexcept nogil:
        cdef double n = node.n
        if parent.value < 0:
            parent.value = self.expectation(parent.key, parent.n)
        # No part is rarer than the whole. This bound settles most cases without a look at the table.
        if n * n * node.n_fixed / (parent.n + n * (node.n_fixed - 1)) < parent.value:
            return False
        node.value = self.expectation(node.key, n)
        return (
            node.value >= parent.value
            and self.beats_parts(node.key, node.last, node.value)
            and self.beats_wholes(node)
        )

    cdef int keep_count(self, const Node *node) except -1 nogil:
        if self.n_counted == self.counted.shape[0]:
            with gil:
                self.counted = grown(self.counted, self.n_counted + 1)
        self.counted[self.n_counted] = Count(node.key, <int32_t>node.n)
        self.n_counted += 1
        return 0

    cdef int keep_typical(self, const Node *node) except -1 nogil:
        cdef Py_ssize_t k
        if self.sizes.size == self.typical.shape[0]:
            with gil:
                self.typical = grown(self.typical, self.sizes.size + 1)
        self.typical[self.sizes.size] = Typical(node.key, node.value)
        for k in range(node.first, node.first + node.n):
            self.positions.push(self.levels[node.level, k])
        return self.sizes.push(<int32_t>node.n)

    cdef int visit(self, Node *parent, int offset, Py_ssize_t level, Py_ssize_t first, Py_ssize_t n) except -1 nogil:
        """Counts or judges the child that has its last character at `offset`, and then its own children."""
        cdef int32_t earliest = self.levels[level, first], latest = self.levels[level, first + n - 1]
        cdef uint64_t symbol = self.text[earliest + offset]
        cdef Node node = Node(parent.key | symbol << BITS * offset, offset, parent.n_fixed + 1, level, first, n, -1)
        if symbol == 0:
            return 0
        if self.table is None:
            self.keep_count(&node)
        elif earliest >= self.boundary or latest < self.boundary:
            return 0
        elif node.n_fixed >= MIN_FIXED and self.is_typical(&node, parent):
            self.keep_typical(&node)
        for offset in range(node.last + 1, WINDOW):
            if n > 2:
                self.split(&node, offset)
            elif self.text[earliest + offset] == self.text[latest + offset]:
                self.visit(&node, offset, level, first, 2)
        return 0

    cdef int split(self, Node *node, int offset) except -1 nogil:
        """Visits the children that have their last character at `offset`."""
        cdef int32_t[N_SYMBOLS] cursor
        cdef uint16_t[N_SYMBOLS + 1] met
        cdef Py_ssize_t k, n = node.n, n_met = 0
        cdef int32_t start = 0, size
        cdef uint16_t symbol
        for k in range(n):
            cursor[self.symbol_of(node, k, offset)] = 0
        for k in range(n):
            met[n_met] = symbol = self.symbol_of(node, k, offset)
            n_met += cursor[symbol] == 0
            cursor[symbol] += 1
        if n_met == n:
            return 0
        for k in range(n_met):
            size, cursor[met[k]] = cursor[met[k]], start
            start += size
        for k in range(n):
            symbol = self.symbol_of(node, k, offset)
            self.levels[node.n_fixed, cursor[symbol]] = self.levels[node.level, node.first + k]
            cursor[symbol] += 1
        start = 0
        for k in range(n_met):
            size = cursor[met[k]] - start
            if size > 1:
                self.visit(node, offset, node.n_fixed, start, size)
            start += size
        return 0


@cython.final
cdef class Sequences:
    """The sequences of `text`, which holds one text before `boundary` and the other after it.

    Symbols are below 512. Symbol 0 only ever fills a gap; seven of them start and end `text`.
    Call `count` for every symbol, then `lay_out` once, then `index` for every symbol, and then `typical`.
    Calls for different symbols may run at once.
    """

    cdef const uint16_t[::1] text
    cdef Py_ssize_t boundary
    cdef int32_t[::1] frequencies
    cdef list walks  # By symbol, this has the walk that counted, until its counts are in the table.
    cdef KeyCounts table

    def __cinit__(self, const uint16_t[::1] text not None, Py_ssize_t boundary):
        cdef Py_ssize_t k, n = text.shape[0]
        if n > INT32_MAX:
            raise MemoryError("the texts are too long to index")
        self.frequencies = blank("i", N_SYMBOLS)
        for k in range(n):
            if text[k] >= (N_SYMBOLS if WINDOW <= k < n - WINDOW else 1):
                raise ValueError("the text must be padded, and its symbols in range")
            self.frequencies[text[k]] += 1
        self.text, self.boundary, self.walks = text, boundary, [Walk()] * N_SYMBOLS

    cdef Walk walk(self, int symbol, KeyCounts table):
        if not 0 < symbol < N_SYMBOLS:
            raise ValueError("the symbol is out of range")
        cdef Walk walk = Walk()
        cdef Node root = Node(0, -1, 0, 0, 0, 0, -1)
        cdef Py_ssize_t k, n = 0
        if self.frequencies[symbol] > 1:  # The walk is over sequences that repeat.
            walk.text, walk.table, walk.boundary = self.text, table, self.boundary
            walk.levels = blank("i", WINDOW, self.frequencies[symbol])
            with nogil:
                for k in range(self.text.shape[0]):
                    if self.text[k] == symbol:
                        walk.levels[0, n] = <int32_t>k
                        n += 1
                walk.visit(&root, 0, 0, 0, n)
            walk.levels = None
        return walk

    def count(self, int symbol):
        """Counts the sequences that start with `symbol`."""
        self.walks[symbol] = self.walk(symbol, None)

    def lay_out(self):
        """Makes room for all that were counted."""
        cdef Walk walk
        self.table = KeyCounts([walk.n_counted for walk in self.walks])

    def index(self, int symbol):
        """Moves the counts of the sequences that start with `symbol` into the table."""
        cdef Walk walk = self.walks[symbol]
        cdef Py_ssize_t k
        self.walks[symbol] = Walk()
        with nogil:
            for k in range(walk.n_counted):
                self.table.slots[self.table.slot(walk.counted[k].key)] = walk.counted[k]

    def typical(self, int symbol):
        """The local maxima that start with `symbol`, fix four characters or more, and are in both texts.

        Returns their keys, their values (Mutual Expectation times the number of characters), their counts,
        and their positions, one sequence after another.
        """
        cdef Walk walk = self.walk(symbol, self.table)
        result = zeros("Q", walk.sizes.size), zeros("d", walk.sizes.size)
        cdef uint64_t[::1] keys = result[0]
        cdef double[::1] values = result[1]
        cdef Py_ssize_t k
        for k in range(walk.sizes.size):
            keys[k], values[k] = walk.typical[k].key, walk.typical[k].value
        return *result, walk.sizes.to_array(), walk.positions.to_array()
