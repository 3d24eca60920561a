"""This package converts between the user's files and frames and the model, which is in metres."""
