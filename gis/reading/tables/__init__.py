"""The `Table` that every input becomes, and the words, numbers and units in its cells."""
