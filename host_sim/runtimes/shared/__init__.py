"""The modules, and parts of modules, that more than one runtime has."""
