"""What is seen in text: footnote marks, encodings and control characters."""

import pytest

from submissions.findings import Refused
from submissions.reading.cells import without_marks
from tests.submissions.seen import sheets_of, texts


@pytest.mark.parametrize(
    ("typed", "bare"),
    [
        *((f"4.5{mark}", "4.5") for mark in ("*", "**", "†", "¹", "¹,²", "⁽¹⁾", "ᵃ", " (*)")),
        *((f"4.5 {note}", "4.5") for note in ("(note 1)", "(see notes 1 and 2)", "[a]")),
        ("Assets* (£m)", "Assets (£m)"),
        *((text, text) for text in ("2*3", "4¹.5", "*", "(1.5)", "2ⁿᵈ year", "Tier (3)")),
    ],
)
def test_typed_marks_are_removed_but_never_from_inside_a_number(typed, bare):
    assert without_marks(typed) == bare


@pytest.mark.parametrize("encoding", ["mac-roman", "cp1252", "utf-8"])
@pytest.mark.parametrize(
    "label", ["Rate – past service", "The fund’s plan", "Ynys Môn", "Café", "“Prudent” rate", "£m"]
)
def test_text_is_read_in_the_encoding_that_it_was_saved_in(label, encoding):
    assert texts(sheets_of(f"Item,2022\n{label},£4\n".encode(encoding))[0])[1] == {
        0: label,
        1: "£4",
    }


def test_control_characters_are_trimmed_and_escapes_decoded_in_text():
    data = b'Item,"2022_x000D_\nValuation"\nAssets\x01,100\n'
    assert texts(sheets_of(data)[0]) == {
        0: {0: "Item", 1: "2022\nValuation"},
        1: {0: "Assets", 1: "100"},
    }
    with pytest.raises(Refused, match="not a spreadsheet"):
        sheets_of(bytes(range(1, 128)))
