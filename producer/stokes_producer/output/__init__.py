"""What is made from a verdict: LaTeX, pictures and the splitting estimate."""
