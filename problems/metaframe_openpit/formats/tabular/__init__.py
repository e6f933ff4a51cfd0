"""A mine as tables: the sheets of a workbook, or a folder of CSV files."""
