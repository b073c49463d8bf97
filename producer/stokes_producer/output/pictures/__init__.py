"""One picture for each kind of proof. They use floats, and prove nothing."""
