"""Local improvement by ruin and recreate: delete a few objects, place them again, keep what is better."""
