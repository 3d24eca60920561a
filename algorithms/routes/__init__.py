"""The geometry of links: where a cable runs, and what it collides with."""
