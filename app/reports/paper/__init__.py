"""Reports on paper, for PDF and printer alike. Lengths on a page are in points."""
