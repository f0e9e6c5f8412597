"""The intermediate representation: types, operations, verifier, text form and exact evaluator."""

if __name__ != "fzncc.ir":  # under a second name, each class would exist twice
    raise ImportError("this folder is the package `fzncc.ir`; import it by that name")
