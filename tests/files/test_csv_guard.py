import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from taktline.files.cells.csv_guard import guard, unguard


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-1+1", "@SUM(A1)", "\t=1", "\r=1", " =1"])
def test_what_a_spreadsheet_would_run_is_guarded(text):
    assert guard(text) == f"'{text}"


@pytest.mark.parametrize("text", ["-1", "+2.5", "007", "OP-10", "a=b", "'tis", "Tür", ""])
def test_ordinary_ids_are_written_as_they_are(text):
    assert guard(text) == text


@settings(derandomize=True, max_examples=500)
@given(st.text("'=-+@ \n1a", max_size=6))
def test_any_text_survives_a_reader_that_trims_its_cells(text):
    assert unguard(guard(text).strip()) == text
