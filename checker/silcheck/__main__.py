"""`python -m silcheck`."""

from silcheck.cli import main

if __name__ == "__main__":
    main()
