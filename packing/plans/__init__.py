"""What can be told of a finished plan, and edits to it by hand."""
