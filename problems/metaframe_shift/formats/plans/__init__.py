"""Show a plan in the terminal, write it as a page, a workbook or CSV, and read it back."""
