"""Word translations from aligned text."""
