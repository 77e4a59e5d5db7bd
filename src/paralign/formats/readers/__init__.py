"""The parsers behind `formats.reading.AlignmentFile`: one module for each family of formats."""
