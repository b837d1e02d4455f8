"""The paper's numbers, each beside ours."""
