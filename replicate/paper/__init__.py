"""One module for each figure and table, and for the numbers in the text. Each declares its runs."""
