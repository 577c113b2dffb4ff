"""Solving from the window: the process that searches, and what shows its progress."""
