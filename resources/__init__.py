"""Data that ships with the application: icons and container presets."""
