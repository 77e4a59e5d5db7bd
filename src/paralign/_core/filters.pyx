"""The measures of machine translation and of bad sentence pairs."""

include "filters/held_out.pxi"
include "filters/bleu.pxi"
include "filters/phrase_table.pxi"
include "filters/phrase_decoder.pxi"
include "filters/word_alignment.pxi"
include "filters/segments.pxi"
