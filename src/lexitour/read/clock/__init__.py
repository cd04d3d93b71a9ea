"""The clock, from a spreadsheet's columns of times and from the options that stand for them."""
