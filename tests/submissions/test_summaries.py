import pytest

from submissions.findings import ERROR, WARNING, Finding
from submissions.summaries import funds_read_in_words


@pytest.mark.parametrize(
    ("read", "with_errors", "to_confirm", "words"),
    [
        (0, 0, 0, "We read no return."),
        (1, 0, 0, "We read the return of 1 fund. We found no errors."),
        (1, 1, 0, "We read the return of 1 fund. It has errors."),
        (3, 0, 1, "We read the returns of 3 funds. One of them has matches to confirm."),
        (3, 2, 0, "We read the returns of 3 funds. Of those, 2 have errors."),
    ],
)
def test_the_summary_counts_the_funds(read, with_errors, to_confirm, words):
    note = Finding(WARNING, "unknown-label", "A row was not read.")
    assert funds_read_in_words(read, with_errors, to_confirm, [note]) == words


def test_a_refused_file_beside_a_sound_one_is_not_called_free_of_errors():
    summary = funds_read_in_words(1, 0, 0, [Finding(ERROR, "empty", "The file is empty.")])
    assert "could not be used" in summary
    assert "no errors" not in summary
