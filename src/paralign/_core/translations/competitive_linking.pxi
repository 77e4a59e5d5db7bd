"""Competitive linking: in each segment the strongest pair of words is linked first, and each word once.

A word that is already linked to its own translation is not free for that translation's neighbour.
"""

cimport cython
from libc.math cimport fabsf
from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport blank, grown, zeros

cdef enum:
    MAX_OFFERS = 32  # A segment has this many for each word, at most. Only endless repeats of a word give more.

cdef struct Offer:
    float weight
    int32_t pair, source, target

cdef struct Bid:
    float weight
    int32_t offer


@cython.final
@cython.internal
cdef class Auction:
    """The `offers` of one segment. Its source tokens are numbered first, and its target tokens after them."""

    cdef Offer[::1] offers
    cdef Bid[::1] bids  # Each token's best offer is here.
    cdef uint8_t[::1] taken
    cdef int32_t[::1] n_links  # This counts, over all segments, the offers of each pair that were accepted.

    def __cinit__(self, Py_ssize_t most_tokens, n_links):
        self.offers, self.bids, self.taken = blank("fiii", 0), blank("fi", most_tokens), blank("B", most_tokens)
        self.n_links = n_links

    cdef inline void raise_bid(self, int32_t token, Py_ssize_t offer) noexcept nogil:
        if self.offers[offer].weight > self.bids[token].weight:
            self.bids[token] = Bid(self.offers[offer].weight, <int32_t>offer)

    cdef void settle(self, Py_ssize_t n, Py_ssize_t n_tokens) noexcept nogil:
        """Accepts each of `n` offers that is the best of both its words, until none is left. This needs no sort."""
        cdef Py_ssize_t k, n_left
        cdef Offer offer
        for k in range(n_tokens):
            self.taken[k] = False
        while n:
            for k in range(n):
                self.bids[self.offers[k].source].weight = self.bids[self.offers[k].target].weight = -1
            for k in range(n):
                self.raise_bid(self.offers[k].source, k)
                self.raise_bid(self.offers[k].target, k)
            for k in range(n):
                offer = self.offers[k]
                if self.bids[offer.source].offer == k == self.bids[offer.target].offer:
                    self.taken[offer.source] = self.taken[offer.target] = True
                    self.n_links[offer.pair] += 1
            n_left = 0
            for k in range(n):
                self.offers[n_left] = offer = self.offers[k]
                n_left += not (self.taken[offer.source] | self.taken[offer.target])
            n = n_left


cdef Py_ssize_t longest_segment(const int32_t[::1] offsets, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Py_ssize_t segment, longest = 0
    for segment in range(first, last):
        longest = max(longest, offsets[segment + 1] - offsets[segment])
    return longest


def count_links(
    source,
    target,
    const int32_t[::1] starts not None,
    const int32_t[::1] partners not None,
    const float[::1] weights not None,
    float pull,
    float slack,
    Py_ssize_t first,
    Py_ssize_t last,
):
    """How often each candidate pair is linked in segments `first` to `last`.

    `source` and `target` are as for `Contingency`. Source word w has the candidates
    ``partners[starts[w]:starts[w + 1]]``, with positive `weights`. A weight is divided by 1 + `pull` times
    the distance of the two words, as a share of the segment, beyond `slack` words.
    """
    cdef const int32_t[::1] source_ids = source.ids, source_offsets = source.offsets
    cdef const int32_t[::1] target_ids = target.ids, target_offsets = target.offsets
    result = zeros("i", partners.shape[0])
    cdef Py_ssize_t segment, n_offers, most_targets = longest_segment(target_offsets, first, last)
    cdef Auction auction = Auction(longest_segment(source_offsets, first, last) + most_targets, result)
    # These chain the places of each target word in the segment, last first. A place counts from 1.
    cdef int32_t[::1] latest = blank("i", len(target.counts)), earlier = blank("i", most_targets)
    cdef int32_t a, b, s, t, pair, word, t0
    cdef float distance, scale
    with nogil:
        for segment in range(first, last):
            a = source_offsets[segment + 1] - source_offsets[segment]
            b = target_offsets[segment + 1] - target_offsets[segment]
            if a == 0 or b == 0:
                continue
            t0 = target_offsets[segment]
            for t in range(b):
                earlier[t], latest[target_ids[t0 + t]] = latest[target_ids[t0 + t]], t + 1
            n_offers, scale = 0, <float>b / a
            for s in range(a):
                if n_offers > MAX_OFFERS * (a + b):
                    break
                word = source_ids[source_offsets[segment] + s]
                if n_offers + b > auction.offers.shape[0]:
                    with gil:
                        auction.offers = grown(auction.offers, n_offers + b)
                for pair in range(starts[word], starts[word + 1]):
                    t = latest[partners[pair]]
                    while t:
                        distance = max(fabsf((s + <float>0.5) * scale - (t - <float>0.5)) - slack, <float>0)
                        auction.offers[n_offers] = Offer(weights[pair] / (b + pull * distance), pair, s, a + t - 1)
                        n_offers += 1
                        t = earlier[t - 1]
            for t in range(b):
                latest[target_ids[t0 + t]] = 0
            auction.settle(n_offers, a + b)
    return result
