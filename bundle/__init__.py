"""Builds and checks the application for people without Python. `docs/installing.md` describes it."""
