"""The claims about t → ∞: Lemmas 1 and 2, and the constants behind the two theorems."""

from spec.claim import Claim

CLAIMS: tuple[Claim, ...] = ()
