"""The items, particulars and loads that a new design starts with."""
