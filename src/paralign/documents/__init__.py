"""Language separation, pairing and verification of whole documents."""
