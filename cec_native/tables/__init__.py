"""Statistics laid out as tables, and as the records behind them, in no particular format."""
