"""IEA Wind's windIO plant files, in and out."""
