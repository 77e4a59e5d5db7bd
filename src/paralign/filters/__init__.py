"""What to leave out of a corpus: machine-translated documents, and bad sentence pairs."""
