"""The exact fall of the largest eigenvalue λ when a node is removed, with no eigen-solve per node.

By Cramer's rule the new eigenvalue μ is the largest root of the resolvent's diagonal entry ``[(μ − A)⁻¹]_ii``. That
entry is ``share / (μ − λ) + rest(μ)``, where ``share`` is the product of the node's left and right eigenvector
entries, and ``rest`` belongs to the other eigenvalues. So the drop δ solves ``δ × rest(λ − δ) = share``.
"""
