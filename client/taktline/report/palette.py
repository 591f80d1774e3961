"""The colours. Fills differ in lightness as well as hue, so they survive colour blindness and a grey printer."""

from typing import NamedTuple

INK = "#1b2733"
MUTED = "#5a6875"
GRID = "#d9dfe5"
BAND = "#f1f4f7"
PAPER = "#ffffff"
BLUE = "#0b5c9e"
ORANGE = "#d97b00"
ALARM = "#b3122b"

# Okabe and Ito's set, for one series per model.
SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#000000")


class Paint(NamedTuple):
    fill: str
    ink: str
    edge: str


EVERY_MODEL = Paint("#c4e0f7", INK, "#6fa3cc")
ONE_MODEL = Paint("#f3ad42", INK, "#bf7a12")
SOME_MODELS = Paint("#33699e", PAPER, "#24507a")
