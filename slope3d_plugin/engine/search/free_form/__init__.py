"""What the searches for a surface of any shape share, on a section and in 3D.

A trial is a shape that is concave upward, cut off from below by one of the site's `guides`, such as the bottom of a
seam. So any shape that dips into the seam runs along it, however thin it is. `parts` turns trials into columns,
the search's `strategy` improves them, `racing` gives more work to the promising ones, and `verdict` checks the winner.
"""
