"""One folder for each method of proof."""
