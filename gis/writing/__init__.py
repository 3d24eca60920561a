"""This package writes results. It replaces nothing of the user's, and leaves no file half done."""
