"""The parts of a weight study, each as blocks that the PDF or the workbook lays out."""
