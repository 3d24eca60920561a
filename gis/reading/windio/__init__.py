"""This package reads IEA Wind's windIO plant files as layers."""
