"""Why to believe it: audits, exhaustive verification, proofs, fuzzing and teaching."""
