"""Whole files, in the wordings, layouts and formatting that firms use."""

import pytest

from tests.submissions.scoring import faults_in_reading, samples_in


@pytest.mark.parametrize("sample", samples_in("as-published"), ids=str)
def test_a_published_report_is_read_whole_after_one_confirmation(sample):
    assert faults_in_reading(sample) == {}


@pytest.mark.parametrize("sample", samples_in("formatting"), ids=str)
def test_a_figure_is_what_a_person_sees(sample):
    assert faults_in_reading(sample) == {}


@pytest.mark.parametrize(
    "sample", samples_in("unseen-a", "unseen-b", "unseen-c", "unseen-d"), ids=str
)
def test_a_style_written_without_sight_of_the_reader_is_read_whole(sample):
    assert faults_in_reading(sample) == {}
