"""Results become files. Nothing of the user is replaced, and nothing is left half written."""
