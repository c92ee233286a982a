"""The forms in which courses write a tableau. This module is light, so a command's help can list them."""

from enum import StrEnum


class TableauForm(StrEnum):
    DICTIONARY = "dictionary"
    FULL = "full"
    INTEGER = "integer"

    @property
    def meaning(self) -> str:
        return {
            TableauForm.DICTIONARY: "Dictionaries: each basic variable in terms of the nonbasic ones.",
            TableauForm.FULL: "Full tableaux: a column for every variable, and then the values.",
            TableauForm.INTEGER: "Integer pivoting: the full tableaux times the basis's determinant.",
        }[self]

    @property
    def next(self) -> "TableauForm":
        forms = list(TableauForm)
        return forms[(forms.index(self) + 1) % len(forms)]
