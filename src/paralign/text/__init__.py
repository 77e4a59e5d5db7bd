"""Bytes to text, markup to text, text to sentences to tokens."""
