"""Models from CSV files and workbooks. docs/tables.md has the rules."""
