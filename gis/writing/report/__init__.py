"""This package writes the report, which is one HTML file that works offline and prints well."""
