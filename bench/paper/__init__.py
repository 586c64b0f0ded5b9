"""The experiments of Verma and Karlapalem's paper, run here.

The two published_*.csv files hold the paper's own figures, from an Intel i7-2600.
"""
