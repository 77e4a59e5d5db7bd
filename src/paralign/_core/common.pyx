"""What every stage builds on: memory, vocabularies, sparse tables and the arrays of a text."""

include "common/arrays.pxi"
include "common/indexes.pxi"
include "common/vocabulary.pxi"
include "common/table.pxi"
include "common/side.pxi"
include "common/processor.pxi"
