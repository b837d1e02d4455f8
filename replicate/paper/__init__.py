"""The science: the paper's figures, tables and numbers, our studies, and the runs that they share."""
