"""Beads to lines of output."""

include "formats/columns.pxi"
include "formats/bead_array.pxi"
