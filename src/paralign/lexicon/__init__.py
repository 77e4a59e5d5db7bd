"""What the aligner is given or learns: dictionaries, cognates and learned counts."""
