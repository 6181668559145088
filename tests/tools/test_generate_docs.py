import re

import pytest

from spec.registry import CLAIMS
from tools.generate_docs import DESIGN, ROOT, generated, stale, with_real_output


@pytest.fixture(scope="module")
def files():
    return generated()


def test_the_generated_docs_are_current(files):
    assert stale(files) == [], "run `python tools/generate_docs.py`"


def test_a_change_is_noticed(files):
    assert stale({DESIGN: "other", "docs/images/new.svg": ""}) == [DESIGN, "docs/images/new.svg"]
    command = "```console\n$ grouptest run docs/tutorial.csv --l1 2 --defectives i,j,n | tail -n 1\n"
    mended = with_real_output(command + "Defectives: a, b, c.\n```\n", files[DESIGN])
    assert "Defectives: i, j, n. 23 tests" in mended and "a, b, c" not in mended
    with pytest.raises(RuntimeError, match="exits with 2"):
        with_real_output(command.replace("i,j,n", "i,j") + "```\n", files[DESIGN])


def test_every_claim_has_a_predicate_a_proof_and_a_test(files):
    rows = [
        line.split(" | ")
        for line in files["docs/claims.md"].splitlines()
        if line.count("`") > 2 and line[0] == "|"
    ]
    assert sorted(row[1].split("`")[1] for row in rows) == sorted(CLAIMS)
    assert all("../spec/" in row[2] and row[3] and "../tests/" in row[4] for row in rows)


def test_every_link_leads_somewhere_and_every_picture_is_generated(files):
    for name in (name for name in files if name.endswith(".md")):
        for link in re.findall(r"\]\(([^)#]+)", files[name]):
            assert (ROOT / "docs" / link).exists(), f"{name}: {link}"
    assert {f"docs/images/{path.name}" for path in (ROOT / "docs/images").iterdir()} <= files.keys()
