include "problem.mzn";

constraint forall(m in MACHINE)(disjunctive(start[.., m], p[.., m]));
