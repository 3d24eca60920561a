"""This package writes the documents that the electrical engineer and the installer work from."""
