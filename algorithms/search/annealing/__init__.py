"""One run of the search in one region: ruin, recreate, and accept or undo."""
