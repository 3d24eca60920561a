"""A `Network` becomes layers, tables and figures. Nothing here touches a file."""
