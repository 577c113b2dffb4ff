"""The paper's methods, for researchers. `docs/python.md` shows them at work."""
