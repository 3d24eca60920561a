"""The Processing algorithms: thin, because the work is done in the worker."""
