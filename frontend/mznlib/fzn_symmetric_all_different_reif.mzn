% The standard one accepts values outside the index set. Hiding it makes MiniZinc reify the constraint's own body.
