"""The theme, icons, small widgets and messages that the window, its views and its dialogs share."""
