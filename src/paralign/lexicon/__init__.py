"""Dictionaries in, the learned lexicon, word translations out."""
