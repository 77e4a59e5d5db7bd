"""Beads to lines of output."""

include "formats/columns.pxi"
