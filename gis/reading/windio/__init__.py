"""IEA Wind's windIO plant files, as layers."""
