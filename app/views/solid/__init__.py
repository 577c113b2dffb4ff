"""The 3D view: OpenGL where there is one, the painter elsewhere."""
