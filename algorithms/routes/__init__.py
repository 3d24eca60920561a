"""The candidate links: where each would run, what it collides with, and its lane."""
