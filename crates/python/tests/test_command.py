"""Python gives what the command gives. PROJCANON_BINARY names the command, and PROJCANON_CORPUS a folder of cases."""

import gzip
import json
import os
import subprocess
from pathlib import Path

import pytest
from samples import one_of_each

import projcanon as pc

BINARY, CORPUS = os.environ.get("PROJCANON_BINARY"), os.environ.get("PROJCANON_CORPUS")
pytestmark = pytest.mark.skipif(not BINARY, reason="PROJCANON_BINARY is not set")


def command(flag, records):
    text = "\n".join(map(json.dumps, records))
    return subprocess.check_output([BINARY, "canon", flag, "-"], input=text, text=True).splitlines()


def test_whole_results():
    things = [thing for thing, _ in one_of_each()]
    lines = command("--json", [thing.to_json() for thing in things])
    assert [thing.canonize().to_json() for thing in things] == list(map(json.loads, lines))


@pytest.mark.skipif(not CORPUS, reason="PROJCANON_CORPUS is not set")
@pytest.mark.parametrize("name", ["linear", "additive", "subspaces", "groups"])
def test_keys_of_the_corpus(name):
    with gzip.open(Path(CORPUS) / f"{name}.jsonl.gz", "rt") as lines:
        records = [json.loads(line)["object"] for line in lines]
    assert records and list(map(str, pc.keys(records))) == command("--keys", records)
