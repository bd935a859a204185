"""The theta function, the bracket and tables of brackets."""
