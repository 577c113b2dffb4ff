"""Drawings of a plan with QPainter, shared by the window and the reports. No OpenGL."""
