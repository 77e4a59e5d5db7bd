"""The bead scores and searches of the published methods."""

include "published/rows.pxi"
include "published/length_models.pxi"
include "published/champollion.pxi"
include "published/fixed_places.pxi"
include "published/ranking.pxi"
