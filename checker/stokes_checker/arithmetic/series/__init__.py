"""Series in a root of w and in the harmonics of an angle: exact ones, jets and function balls."""
