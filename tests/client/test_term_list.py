from dataclasses import fields

from taktline import ReadOptions, Rule, Task
from taktline._terms import AMOUNT_RULES, COLUMNS, FEATURES, FLAGS
from taktline.files.line_file import TermKeywords


def test_the_typed_keywords_are_those_of_the_terms_flags():
    keywords = {flag.keyword for flag in FLAGS}

    assert keywords == set(TermKeywords.__annotations__)
    assert keywords <= {field.name for field in fields(ReadOptions)}


def test_what_a_term_declares_exists():
    flags = {flag.name: flag.feature for flag in FLAGS}

    assert set(COLUMNS) <= set(Task.DESCRIPTOR.fields_by_name)
    assert set(AMOUNT_RULES) <= set(Rule.DESCRIPTOR.fields_by_name)
    assert all(flags[column.flag] in FEATURES for column in COLUMNS.values() if column.flag)
