"""The bead model, its passes, and the published methods."""
