"""Small pieces that the tabs share: colours, icons, words, tables and background work."""
