"""This package opens each family of file formats as a `Table`. It knows nothing of wind farms."""
