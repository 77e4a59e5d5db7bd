"""Alignments to files and back: one module for each format."""

# These hold sentence numbers, so their texts are read as one sentence a line.
INDEX_FORMATS = ("beads", "ladder", "champollion")
# These hold the sentences themselves, and can take pairs from many documents.
TEXT_FORMATS = ("tsv", "jsonl", "moses", "tmx", "xliff", "xces", "csv", "xlsx", "html")
# A book is of one pair of texts, so a corpus cannot be one.
FORMATS = (*TEXT_FORMATS, "epub", *INDEX_FORMATS)
