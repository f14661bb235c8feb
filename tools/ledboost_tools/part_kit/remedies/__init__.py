"""The changes to a circuit that may clear a finding. `check` tries them before it offers one."""
