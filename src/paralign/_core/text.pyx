"""Text to paragraphs, sentences and tokens."""

include "text/endings.pxi"
include "text/tokens.pxi"
include "text/phrases.pxi"
include "text/layout.pxi"
include "text/splitter.pxi"
