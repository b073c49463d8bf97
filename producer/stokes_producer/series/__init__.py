"""Power series, and the fitting of radii around them: shared by the methods."""
