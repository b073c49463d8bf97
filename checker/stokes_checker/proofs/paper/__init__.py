"""The `paper` method: Steps 1 to 8 and Appendix B of Baldomá, Capiński, Guardia and Seara."""
