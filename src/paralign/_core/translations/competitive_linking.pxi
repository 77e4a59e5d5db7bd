"""Competitive linking: in each segment the strongest pair of words is linked first, and each word once.

A word that is already linked to its own translation is not free for that translation's neighbour.
"""

from libc.math cimport fabsf
from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Buffer, zeros

cdef enum:
    MAX_OFFERS = 32  # for each word of a segment; only one word repeated hundreds of times gives more

cdef struct Offer:
    float weight
    int32_t pair, source, target

cdef struct Bid:
    float weight
    int32_t offer


cdef inline void raise_bid(Bid *bid, float weight, Py_ssize_t offer) noexcept nogil:
    if weight > bid.weight:
        bid[0] = Bid(weight, <int32_t>offer)


cdef void settle(Offer *offers, Py_ssize_t n, Bid *bids, uint8_t *taken, int32_t *links) noexcept nogil:
    """Links each offer that is the best of both its words, until none is left. This needs no sort."""
    cdef Py_ssize_t k, n_left
    while n:
        for k in range(n):
            bids[offers[k].source].weight = bids[offers[k].target].weight = -1
        for k in range(n):
            raise_bid(bids + offers[k].source, offers[k].weight, k)
            raise_bid(bids + offers[k].target, offers[k].weight, k)
        for k in range(n):
            if bids[offers[k].source].offer == k == bids[offers[k].target].offer:
                taken[offers[k].source] = taken[offers[k].target] = True
                links[offers[k].pair] += 1
        n_left = 0
        for k in range(n):
            offers[n_left] = offers[k]
            n_left += not (taken[offers[k].source] | taken[offers[k].target])
        n = n_left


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
    cdef int32_t[::1] links = result, latest = zeros("i", len(target.counts))  # a word's last place, plus one
    cdef Buffer offers = Buffer(), chain = Buffer(), bids = Buffer(), taken = Buffer()
    cdef Py_ssize_t segment, n_offers
    cdef int32_t a, b, s, t, pair, word
    cdef int32_t *earlier
    cdef const int32_t *targets
    cdef float distance, scale
    with nogil:
        for segment in range(first, last):
            a = source_offsets[segment + 1] - source_offsets[segment]
            b = target_offsets[segment + 1] - target_offsets[segment]
            if a == 0 or b == 0:
                continue
            earlier, targets = <int32_t *>chain.reserve(4 * b), &target_ids[target_offsets[segment]]
            for t in range(b):
                earlier[t], latest[targets[t]] = latest[targets[t]], t + 1
            n_offers, scale = 0, <float>b / a
            for s in range(a):
                if n_offers > MAX_OFFERS * (a + b):
                    break
                word = source_ids[source_offsets[segment] + s]
                offers.reserve((n_offers + b) * sizeof(Offer))
                for pair in range(starts[word], starts[word + 1]):
                    t = latest[partners[pair]]
                    while t:
                        distance = max(fabsf((s + <float>0.5) * scale - (t - <float>0.5)) - slack, <float>0)
                        (<Offer *>offers.data)[n_offers] = Offer(
                            weights[pair] / (b + pull * distance), pair, s, a + t - 1
                        )
                        n_offers += 1
                        t = earlier[t - 1]
            for t in range(b):
                latest[targets[t]] = 0
            if n_offers:
                bids.reserve((a + b) * sizeof(Bid))
                taken.zeroed(a + b)
                settle(<Offer *>offers.data, n_offers, <Bid *>bids.data, <uint8_t *>taken.data, &links[0])
    return result
