"""Many pairs of texts, in bounded memory."""
