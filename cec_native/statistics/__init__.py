"""Statistics of runs: summaries, runtimes, ranks and tests. Nothing here knows a competition."""
