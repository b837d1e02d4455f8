"""What a run measures. Each quantity is a class in a file of its own, and `kinds.py` lists them."""
