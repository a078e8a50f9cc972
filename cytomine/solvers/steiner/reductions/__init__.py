"""Rules that shrink an instance and keep at least one optimal tree. Start reading at `apply.py`.

A rule takes an instance and a budget, and returns the instance, smaller if it can. When the budget ends it
returns what it has. The terminals need not be connected; if they are not, they stay so.
"""
