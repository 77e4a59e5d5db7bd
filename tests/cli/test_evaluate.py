import json

import pytest

from paralign.cli import main


@pytest.fixture
def files(tmp_path):
    (tmp_path / "gold").write_text("[0, 1]:[0]\n[2]:[1]\n")
    (tmp_path / "predicted").write_text("1 <=> 1\n2 <=> omitted\n3 <=> 2\n")
    return [str(tmp_path / "gold"), str(tmp_path / "predicted")]


def test_the_table_has_a_strict_and_a_lax_row(files, capsys):
    assert main(["evaluate", *files, "--header"]) == 0
    table = "match\tprecision\trecall\tf1\nstrict\t0.333\t0.500\t0.400\nlax\t0.667\t1.000\t0.800\n"
    assert capsys.readouterr() == (table, "")


def test_json_has_the_unrounded_figures_and_the_counts(files, capsys):
    assert main(["evaluate", *files, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["strict"] == pytest.approx({"precision": 1 / 3, "recall": 0.5, "f1": 0.4})
    assert (result["n_gold"], result["n_predicted"]) == (2, 3)
