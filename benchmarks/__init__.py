"""Speed and memory: `make benchmark`, or `python -m benchmarks SECTION...`. Use an idle machine."""
