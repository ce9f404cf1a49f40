"""The search for the worst cut of a network too large to list its cuts."""
