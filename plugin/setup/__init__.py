"""This package builds the solver's environment on the user's computer, and explains failures."""
