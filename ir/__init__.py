"""The intermediate representation: types, operations, verifier, text form and exact evaluator."""
