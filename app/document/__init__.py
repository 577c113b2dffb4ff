"""What the window edits: a problem as it is being typed, its plan, and their history. No Qt."""
