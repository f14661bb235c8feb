"""The causes that `bringup` can name for a wrong reading."""
