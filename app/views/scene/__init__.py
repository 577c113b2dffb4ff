"""What a view shows, as arrays: worked out from a plan without touching a widget."""
