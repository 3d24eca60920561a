"""This package writes a farm and its network as IEA Wind's windIO plant files."""
