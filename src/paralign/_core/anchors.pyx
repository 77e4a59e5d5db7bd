"""Words and places that correspond in two texts."""

include "anchors/ngrams.pxi"
include "anchors/spellings.pxi"
include "anchors/band.pxi"
include "anchors/rising.pxi"
include "anchors/chain.pxi"
include "anchors/sequences.pxi"
include "anchors/rectangles.pxi"
