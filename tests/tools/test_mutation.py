"""The mutation run tells a killed mutant from a survivor, and reaches decorated functions."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("mutmut")

CODE = """
from functools import cache


@cache
def is_large(number=0):
    while number < 0:
        number += 1
    return bool(number >= 10)
"""
TEST = """
from spec.sizes import is_large

WARM = is_large(20)


def test():
    assert is_large(20) and not is_large(-1) and not is_large()
"""


def test_a_weak_test_leaves_survivors_and_exits_1(tmp_path):
    shutil.copytree(Path(__file__).parents[2] / "tools", tmp_path / "tools")
    for name, text in {
        "spec/__init__.py": "",
        "spec/sizes.py": CODE,
        "tests/spec/test_sizes.py": TEST,
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    command = [sys.executable, "-m", "tools.mutation", "--jobs", "1"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert "survived\n  - return bool(number >= 10)\n  + return bool(number > 10)" in result.stdout
    assert "timeout\n  - number += 1\n  + number -= 1" in result.stdout
    assert "bool(None)" not in result.stdout and "1 killed" in result.stdout
    assert (tmp_path / "spec/sizes.py").read_text() == CODE
