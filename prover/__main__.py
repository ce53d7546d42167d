"""`python -m prover` is the `cn122-prove` command."""

from prover.cli.main import main

if __name__ == "__main__":
    main()
