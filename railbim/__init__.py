"""Glass guards from a spreadsheet: built, checked, and written as IFC or STEP."""
