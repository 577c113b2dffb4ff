"""The Result tab and its panels."""
