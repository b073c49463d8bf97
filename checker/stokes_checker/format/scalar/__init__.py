"""A scalar equation, with shifts, derivatives or an angle."""
