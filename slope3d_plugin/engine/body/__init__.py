"""A slip surface on a site, down to Columns: cells, triangles, sections and sides."""
