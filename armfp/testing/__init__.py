"""The conformance suite, which tests all that a set promises against its own constraints.

In a plugin's tests, one line runs it:

    def test_conforms():
        armfp.testing.assert_conforms("my-set")
"""

from armfp.testing._report import Check, Report
from armfp.testing._suite import assert_conforms, check

__all__ = ["Check", "Report", "assert_conforms", "check"]
