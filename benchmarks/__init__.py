"""The benchmarks, which give speed as ratios to peers. docs/performance.md gives the method."""
