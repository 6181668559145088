"""Speed, measured beside a baseline on the same machine: `python -m benchmarks`."""
