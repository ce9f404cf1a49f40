"""`python -m armfp` is the `armfp` command."""

from armfp._cli.main import main

if __name__ == "__main__":
    main()
