"""Lowers IR to a `Program`, and lists it."""

if __name__ != "fzncc.backend":  # under a second name, each class would exist twice
    raise ImportError("this folder is the package `fzncc.backend`; import it by that name")
