"""Typical character sequences: Mutual Expectation and GenLocalMaxs over contiguous and gapped sequences.

After Ribeiro, Dias, Lopes and Mexia, "Cognates Alignment", sections 3.2 and 4.2. A sequence is packed
into a key, nine bits a character with the first one lowest and 0 for a gap. The sequences that repeat form
a tree, in which a child has one more fixed character at its end. Walking it splits each node's positions
among its children, so counting and indexing need no search, and take time linear in the text.
"""

from libc.stdint cimport int32_t, uint16_t, uint64_t
from libc.string cimport memcpy, memset

from paralign._core.common cimport Buffer

cdef enum:
    BITS = 9
    N_SYMBOLS = 1 << BITS
    WINDOW = 7
    MIN_FIXED = 4

cdef struct Count:
    uint64_t key
    int32_t n

cdef struct KeyCounts:  # of the sequences that repeat and start with one symbol
    Count *slots
    uint64_t n_slots

cdef struct Node:
    uint64_t key
    int last, n_fixed  # the offset of the last fixed character, and their number
    const int32_t *at  # where it starts, in ascending order
    Py_ssize_t n
    double value  # negative until it is needed

SYMBOL_BITS, MAX_LENGTH = BITS, WINDOW


cdef inline uint64_t symbol_at(uint64_t key, int offset) noexcept nogil:
    return key >> BITS * offset & N_SYMBOLS - 1


cdef inline uint64_t without(uint64_t key, int offset) noexcept nogil:
    """The sequence less one fixed character. It must have another."""
    key ^= symbol_at(key, offset) << BITS * offset
    while not symbol_at(key, 0):
        key >>= BITS
    return key


cdef inline Count *home(const KeyCounts *tables, uint64_t key) noexcept nogil:
    cdef const KeyCounts *table = tables + symbol_at(key, 0)
    return table.slots + ((key * 0x9E3779B97F4A7C15ULL >> 32) * table.n_slots >> 32)


cdef inline Count *slot(const KeyCounts *tables, uint64_t key) noexcept nogil:
    """The slot that holds the key, or the free one where it belongs."""
    cdef const KeyCounts *table = tables + symbol_at(key, 0)
    cdef Count *at = home(tables, key)
    while at.key and at.key != key:
        at = at + 1 if at + 1 < table.slots + table.n_slots else table.slots
    return at


cdef class Walk:
    """One walk over the sequences that start with one symbol. It counts them, or else it judges them."""

    cdef const uint16_t *text
    cdef const KeyCounts *tables  # NULL while counting
    cdef Py_ssize_t boundary, level_size
    cdef int32_t *levels  # room for the positions of a node at each depth
    cdef Buffer scratch, counted, keys, values, sizes, positions

    def __cinit__(self):
        self.scratch, self.counted, self.keys = Buffer(), Buffer(), Buffer()
        self.values, self.sizes, self.positions = Buffer(), Buffer(), Buffer()

    cdef inline double count(self, uint64_t key) noexcept nogil:
        """Of a sequence that occurs."""
        return max(slot(self.tables, key).n, 1)

    cdef double expectation(self, uint64_t key, double count) noexcept nogil:
        """Mutual Expectation, times the number of characters."""
        cdef uint64_t[WINDOW] parts
        cdef Count[WINDOW] first
        cdef double total = 0
        cdef int k, n_fixed = 0
        for k in range(WINDOW):
            parts[n_fixed] = without(key, k)
            n_fixed += symbol_at(key, k) != 0
        for k in range(n_fixed):  # Apart from any test, so that the cache misses overlap.
            first[k] = home(self.tables, parts[k])[0]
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

    cdef bint beats_wholes(
        self, uint64_t key, int last, double value, const int32_t *at, Py_ssize_t n
    ) noexcept nogil:
        cdef int32_t[N_SYMBOLS] tally
        cdef uint64_t symbol, whole
        cdef Py_ssize_t k
        cdef int offset
        memset(tally, 0, sizeof(tally))
        for offset in range(last + 1 - WINDOW, WINDOW):
            if offset >= 0 and symbol_at(key, offset):
                continue
            for k in range(n):
                tally[self.text[at[k] + offset]] += 1
            for k in range(n):
                symbol = self.text[at[k] + offset]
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
            and self.beats_wholes(node.key, node.last, node.value, node.at, node.n)
        )

    cdef int visit(self, Node *parent, int offset, const int32_t *at, Py_ssize_t n) except -1 nogil:
        """Counts or judges the child that has its last character at `offset`, and then its own children."""
        cdef uint64_t symbol = self.text[at[0] + offset]
        cdef Node node = Node(parent.key | symbol << BITS * offset, offset, parent.n_fixed + 1, at, n, -1)
        if symbol == 0:
            return 0
        if self.tables == NULL:
            (<Count *>self.counted.extend(sizeof(Count)))[0] = Count(node.key, <int32_t>n)
        elif at[0] >= self.boundary or at[n - 1] < self.boundary:
            return 0
        elif node.n_fixed >= MIN_FIXED and self.is_typical(&node, parent):
            (<uint64_t *>self.keys.extend(8))[0] = node.key
            (<double *>self.values.extend(8))[0] = node.value
            memcpy(self.positions.extend(4 * n), at, 4 * n)
            self.sizes.push(<int32_t>n)
        for offset in range(node.last + 1, WINDOW):
            if n > 2:
                self.split(&node, offset)
            elif self.text[at[0] + offset] == self.text[at[1] + offset]:
                self.visit(&node, offset, at, 2)
        return 0

    cdef int split(self, Node *node, int offset) except -1 nogil:
        """Visits the children that have their last character at `offset`."""
        cdef int32_t[N_SYMBOLS] cursor
        cdef uint16_t[N_SYMBOLS + 1] met
        cdef int32_t *grouped = self.levels + node.n_fixed * self.level_size
        cdef const int32_t *at = node.at
        cdef const uint16_t *text = self.text + offset
        cdef Py_ssize_t k, n = node.n, n_met = 0
        cdef int32_t start = 0, size
        cdef uint64_t symbol
        for k in range(n):
            cursor[text[at[k]]] = 0
        for k in range(n):
            symbol = text[at[k]]
            met[n_met] = <uint16_t>symbol
            n_met += cursor[symbol] == 0
            cursor[symbol] += 1
        if n_met == n:
            return 0
        for k in range(n_met):
            size, cursor[met[k]] = cursor[met[k]], start
            start += size
        for k in range(n):
            symbol = text[at[k]]
            grouped[cursor[symbol]] = at[k]
            cursor[symbol] += 1
        start = 0
        for k in range(n_met):
            size = cursor[met[k]] - start
            if size > 1:
                self.visit(node, offset, grouped + start, size)
            start += size
        return 0


cdef class Sequences:
    """The sequences of `text`, which holds one text before `boundary` and the other after it.

    Symbols are below 512. Symbol 0 only ever fills a gap; seven of them start and end `text`.
    Call `count` for every symbol, and after that `typical`. Calls for different symbols may run at once.
    """

    cdef const uint16_t[::1] text
    cdef Py_ssize_t boundary
    cdef KeyCounts[N_SYMBOLS] tables
    cdef Count vacant
    cdef list memory

    def __cinit__(self, const uint16_t[::1] text not None, Py_ssize_t boundary):
        cdef Py_ssize_t k, n = text.shape[0]
        if n > 0x7FFFFFFF:
            raise MemoryError("the texts are too long to index")
        for k in range(n):
            if text[k] >= (N_SYMBOLS if WINDOW <= k < n - WINDOW else 1):
                raise ValueError("the text must be padded, and its symbols in range")
        self.text, self.boundary, self.memory = text, boundary, []
        for k in range(N_SYMBOLS):
            self.tables[k] = KeyCounts(&self.vacant, 1)

    cdef Walk walk(self, int symbol, const KeyCounts *tables):
        if not 0 < symbol < N_SYMBOLS:
            raise ValueError("the symbol is out of range")
        cdef Walk walk = Walk()
        cdef Node root = Node(0, -1, 0, NULL, 0, -1)
        cdef Py_ssize_t k
        with nogil:
            for k in range(self.text.shape[0]):
                if self.text[k] == symbol:
                    walk.scratch.push(<int32_t>k)
            if walk.scratch.size > 4:  # The walk is over sequences that repeat.
                walk.text, walk.tables, walk.boundary = &self.text[0], tables, self.boundary
                walk.level_size = walk.scratch.size // 4
                walk.levels = <int32_t *>walk.scratch.reserve(WINDOW * walk.scratch.size)
                walk.visit(&root, 0, walk.levels, walk.level_size)
        return walk

    def count(self, int symbol):
        """Counts the sequences that start with `symbol`."""
        cdef Walk walk = self.walk(symbol, NULL)
        cdef Count *counted = <Count *>walk.counted.data
        cdef Py_ssize_t k, n = walk.counted.size // sizeof(Count)
        cdef Buffer slots = Buffer()
        self.memory.append(slots)
        with nogil:
            self.tables[symbol] = KeyCounts(<Count *>slots.zeroed((2 * n + 1) * sizeof(Count)), 2 * n + 1)
            for k in range(n):
                slot(self.tables, counted[k].key)[0] = counted[k]

    def typical(self, int symbol):
        """The local maxima that start with `symbol`, fix four characters or more, and are in both texts.

        Returns their keys, their values (Mutual Expectation times the number of characters), their counts,
        and their positions, one sequence after another.
        """
        cdef Walk walk = self.walk(symbol, self.tables)
        index = walk.sizes.to_array("i"), walk.positions.to_array("i")
        return walk.keys.to_array("Q"), walk.values.to_array("d"), *index
