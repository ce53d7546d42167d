"""One section a module, found by its name.

A section has a docstring, whose first line is its title, and `run(bench: Bench) -> None`. One that
takes more than a minute or so sets `LONG = True`, and then runs only by name or with --all.
"""
