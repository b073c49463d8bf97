"""The search for a Hopf-zero point. Never rigorous: the checker proves what is found."""
