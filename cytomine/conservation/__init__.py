"""The answer of `conserved`: patterns of groups, and the proteins behind them in each network."""
