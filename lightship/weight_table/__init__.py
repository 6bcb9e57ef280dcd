"""Reading a weight table from a CSV file or a workbook."""
