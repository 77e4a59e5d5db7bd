import pytest
from scratch import saved

from paralign.errors import InputError
from paralign.text.jobs import read_jobs

JOBS = [("a 1.txt", "b.txt", "out/1.tsv"), ("C:\\é.txt", "d.txt", "out/2.tsv")]
PLAIN = "\n".join(map("\t".join, JOBS))


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        "# to do\n\n" + PLAIN.replace("\t", " \t\t") + "\n\t\t\n",
        "Source\tTarget\tOutput\n" + PLAIN + "\tremark",
        "out,tgt,src\n" + "\n".join(",".join(job[::-1]) for job in JOBS),
        "sep=;\n" + PLAIN.replace("\t", ";"),
        "\n".join(",".join(f'"{path}"' for path in job) for job in JOBS),
        PLAIN.replace("a 1.txt", '"a 1.txt"').replace("\t", "  "),
    ],
    ids=range(8),
)
def test_a_job_list_is_read_as_people_save_it(tmp_path, content):
    assert read_jobs(saved(tmp_path, content), 3) == JOBS


def test_a_guessed_encoding_is_named(tmp_path):
    jobs = read_jobs(saved(tmp_path, "первая глава.txt\tперевод главы.txt".encode("cp1251")), 2)
    assert jobs == [("первая глава.txt", "перевод главы.txt")]
    assert jobs.notes[0].endswith("cp1251; --jobs-encoding overrides this")


def test_the_output_of_pairing_is_a_job_list(tmp_path):
    jobs = read_jobs(saved(tmp_path, "a\tb\t0.9\nc\t\t0\n\td\t0\n"), 2)
    assert jobs == [("a", "b")]
    assert jobs.notes[0].endswith("partner: 2")


def test_a_path_is_found_in_either_normal_form(tmp_path):
    path = saved(tmp_path, "found", "caf\u00e9.txt")
    ((source, _),) = read_jobs(saved(tmp_path, f"{path.with_name('cafe')}\u0301.txt\tb"), 2)
    with open(source) as stream:
        assert stream.read() == "found"


@pytest.mark.parametrize("line", ["a\tb", "a\t\tc", "a b c d", "a\tb\tc\0"])
def test_a_bad_line_is_refused_with_its_number(tmp_path, line):
    with pytest.raises(InputError, match="line 3: expected 3 paths"):
        read_jobs(saved(tmp_path, f"{PLAIN}\n{line}"), 3)
