"""Writing the blocks of `present` to the terminal, a PDF or a workbook."""
