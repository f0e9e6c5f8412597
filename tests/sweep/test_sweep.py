"""Each overload of each global, once under each MiniZinc. The cases differ in their domains, context and format."""

from random import Random

import pytest
from support.commands import needs
from support.flattening import VERSIONS
from sweep.calls import is_supported
from sweep.checks import REFUSED, cases_by_signature, faults_of
from sweep.signatures import signatures

pytestmark = [needs("fzn-gecode"), pytest.mark.parametrize("version", VERSIONS)]


def test_each_global_has_the_solutions_of_its_decomposition(version):
    chosen = [Random(str(signature)).choice(cases) for signature, cases in cases_by_signature(version).items()]
    faults = {str(case): fault for case, fault in faults_of(chosen) if fault}
    assert {case: fault for case, fault in faults.items() if fault is not REFUSED} == {}
    assert len(faults) < len(chosen) / 4


def test_no_global_is_left_out(version):
    assert len(signatures(version)) > 200
    assert [str(each) for each in signatures(version) if not is_supported(each) and "float" not in str(each)] == []
