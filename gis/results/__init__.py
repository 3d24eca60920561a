"""Here a `Network` becomes layers, tables and figures. Nothing here writes a file."""
