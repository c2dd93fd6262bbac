"""XML messages: the parts that compiled readers and writers are made of."""
