"""The searches, each of which turns an instance on the grid into plans."""
