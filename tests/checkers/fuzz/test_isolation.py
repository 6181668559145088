import subprocess
import sys

SCRIPT = """
import sys
from hypothesis import given, seed, settings, strategies as st
from checkers.fuzz.isolation import no_borrowed_constants

def draws():
    drawn = []
    seed(0)(settings(database=None, max_examples=300)(given(st.integers())(lambda n: drawn.append(n))))()
    return drawn

with no_borrowed_constants():
    before = draws()
unguarded = draws()
import literals
with no_borrowed_constants():
    print(draws() == before, end=" ")
print(draws() == unguarded)
"""


def test_importing_a_module_changes_no_draw(tmp_path):
    (tmp_path / "literals.py").write_text(f"NUMBERS = {list(range(7001, 7100))}\n")
    run = subprocess.run([sys.executable, "-c", SCRIPT], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.split() == ["True", "False"], run.stderr
