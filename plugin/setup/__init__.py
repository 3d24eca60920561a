"""Build the solver's environment on the user's computer, and explain it when that fails."""
