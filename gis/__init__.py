"""Files and frames on one side, the model in metres on the other."""
