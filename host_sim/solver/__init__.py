"""The boost solver: the C code in csrc/, and the power stage that is built on it."""
