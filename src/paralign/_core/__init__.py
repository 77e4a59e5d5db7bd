"""Compiled kernels: every loop over characters, tokens or cells. Private."""
