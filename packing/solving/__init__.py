"""Running a solve: which searches, for how long, and how their plans reach the caller."""
