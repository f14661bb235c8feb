"""The `ledboost` command."""
