"""From a verdict to its numbers, formulas and JSON. The folders word it and render it."""
