"""`python -m windcable` is the `windcable` command."""

from .cli.main import main

if __name__ == "__main__":
    main()
