"""The kinds of number that the lemmas compute with."""
