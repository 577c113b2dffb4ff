"""Reading and writing: the JSON document, tables and standard benchmark files."""
