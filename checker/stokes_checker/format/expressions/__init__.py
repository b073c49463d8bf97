"""Readers for equations as they were typed."""
