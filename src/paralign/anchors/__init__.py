"""Points of correspondence in running text."""
