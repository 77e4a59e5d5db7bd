"""Correspondence points, cognates and the corridor."""
