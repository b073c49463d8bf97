"""What all methods share, and one folder for each method."""
