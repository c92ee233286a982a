"""Workbooks (xlsx, xls and ods): a file's bytes go in, and the cells of the game's sheets come out.

`survey` checks the limits and finds the cells without a value, `sheets` unpacks the cells with
python-calamine, and `workbook` chooses the sheets.
"""
