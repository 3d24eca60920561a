"""Judge and price a layout that was drawn by hand or by another tool."""
