"""The passes, one to a file and grouped by purpose, and their pipeline."""

if __name__ != "fzncc.passes":  # under a second name, each class would exist twice
    raise ImportError("this folder is the package `fzncc.passes`; import it by that name")
