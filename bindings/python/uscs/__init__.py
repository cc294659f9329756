"""Soil classification by the Unified Soil Classification System (ASTM D2487), from rules that are data.

>>> import uscs
>>> uscs.classify(gravel=5, sand=30, fines=65, ll=40, pl=20)
<Result CL, Sandy lean clay>

A missing test is never guessed:

>>> uscs.classify(fines=95, ll=62)
<Result incomplete: needs pi; could be CH or MH>
"""

from ._cases import CaseResults, Cause, FailedCase
from ._display import Explanation, Picture
from ._errors import Error, NotProvedError, ReadError, ReadWarning, RuleError, SampleError
from ._native import __version__ as __version__
from ._results import Difference, Finding, Group, Outcome, Result
from ._rules import RuleSet, classify
from ._tables import classify_table

__all__ = [
    "CaseResults",
    "Cause",
    "Difference",
    "Error",
    "Explanation",
    "FailedCase",
    "Finding",
    "Group",
    "NotProvedError",
    "Outcome",
    "Picture",
    "ReadError",
    "ReadWarning",
    "Result",
    "RuleError",
    "RuleSet",
    "SampleError",
    "classify",
    "classify_table",
]
