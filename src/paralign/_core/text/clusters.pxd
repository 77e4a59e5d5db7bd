# What a character is to the kernels that cut text into words, and the rule for scripts without spaces.

# The kinds from BASE on make up the clusters of Thai, Lao, Myanmar and Khmer. BASE is a consonant, LEAD a
# vowel that is written before it, and TAIL a sign that follows it. JOINER stacks the next consonant, and
# MEDIAL is a vowel sign that needs a final consonant.
cpdef enum:
    SEPARATOR, IGNORED, LETTER, NUMERAL, KATAKANA, SYLLABLE, IDEOGRAPH, PUNCTUATION
    BASE, LEAD, TAIL, JOINER, MEDIAL

# A cluster is complete, or takes a consonant that comes next, or takes one that comes after further signs.
cdef enum:
    COMPLETE, WANTS_NEXT, WANTS_FINAL


cdef inline bint extends_cluster(int state, int kind) noexcept nogil:
    """Whether a character of this kind belongs to the cluster before it, which is in this state."""
    return kind >= TAIL or kind == BASE and state != COMPLETE


cdef inline int cluster_state(int state, int kind) noexcept nogil:
    """The state of a cluster after it has taken a character of this kind."""
    if kind == LEAD or kind == JOINER:
        return WANTS_NEXT
    return WANTS_FINAL if kind == MEDIAL or kind == TAIL and state == WANTS_FINAL else COMPLETE
